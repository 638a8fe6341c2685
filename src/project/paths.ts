import fs from 'node:fs';
import path from 'node:path';

export function toPosix(file: string): string {
  return file.replaceAll(path.sep, '/');
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

export function isInNodeModules(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** A path as a message shows it. */
export function displayPath(file: string): string {
  return toPosix(isInside(process.cwd(), file) ? path.relative(process.cwd(), file) || '.' : file);
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** The files right in a folder, which need not exist. */
export function filesIn(folder: string): string[] {
  return entriesOf(folder)
    .map(({ name }) => path.join(folder, name))
    .filter(isFile);
}

/**
 * The files with these endings in a folder and below it, but for hidden ones and installed packages, spelled as
 * TypeScript does. Its own `readDirectory` would take a `*` or a `?` in the folder's path for a pattern.
 */
export function filesBelow(folder: string, endings: readonly string[], above: readonly string[] = []): string[] {
  const entries = entriesOf(folder).filter(({ name }) => !name.startsWith('.') && name !== 'node_modules');
  // A link may lead back to a folder above.
  if (entries.length === 0 || above.includes(realPath(folder))) return [];
  const paths = entries.map(({ name }) => path.join(folder, name));
  const files = new Set(paths.filter(isFile));
  return [
    ...[...files].filter((file) => endings.some((ending) => file.endsWith(ending))).map(toPosix),
    ...paths.flatMap((inner) => (files.has(inner) ? [] : filesBelow(inner, endings, [...above, realPath(folder)]))),
  ];
}

/** The path with links followed, as far as it exists. */
export function realPath(file: string): string {
  if (fs.existsSync(file)) return fs.realpathSync(file);
  const folder = path.dirname(file);
  return folder === file ? file : path.join(realPath(folder), path.basename(file));
}

/** A folder and those above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function findUp(folder: string, name: string): string | undefined {
  return ancestors(folder)
    .map((ancestor) => path.join(ancestor, name))
    .find(isFile);
}

/** The deepest folder that holds all of the files. */
export function commonFolder(files: readonly string[]): string {
  const folders = ancestors(path.dirname(path.resolve(files[0] ?? '.')));
  return folders.find((folder) => files.every((file) => isInside(folder, file))) ?? folders.at(-1)!;
}

export function isDeclarationPath(file: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/.test(file);
}

export function isSourcePath(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file) && !isDeclarationPath(file);
}

export function withoutExtension(file: string): string {
  return file.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '');
}

export function isTestPath(file: string): boolean {
  return /\.(test|spec|stories|bench)(-d)?\.\w+$|(^|[\\/])__(tests|mocks)__[\\/]/.test(file);
}

const ASSET_EXTENSIONS =
  `css scss sass less styl pcss png apng jpg jpeg gif svg ico webp avif bmp woff woff2 ttf otf eot
  mp3 mp4 ogg wav webm flac m4a vtt pdf txt md html xml wasm glsl wgsl`.split(/\s+/);

/** Whether it is a stylesheet or another file that only a bundler can import, and that imports no script. */
export function isAssetPath(file: string): boolean {
  return ASSET_EXTENSIONS.includes(path.extname(file).slice(1).toLowerCase());
}
