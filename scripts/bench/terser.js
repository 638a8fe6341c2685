import { minify } from 'terser';

export async function withTerser(code, mangle = true) {
  const options = { module: true, ecma: 2020, compress: { passes: 2 }, mangle, format: { comments: false } };
  return (await minify(code, options)).code;
}
