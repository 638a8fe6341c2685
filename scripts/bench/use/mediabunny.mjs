import { pick, runChecks, thrown } from './_checks.mjs';
import { createHash } from 'node:crypto';

// Everything is muxed and demuxed in memory; nothing here needs WebCodecs, files or a network.
export default async function use(lib) {
  const digest = (buffer) => [buffer.byteLength, createHash('sha256').update(new Uint8Array(buffer)).digest('hex')];
  const sample = (timestamp) =>
    new lib.AudioSample({
      data: Float32Array.from({ length: 1600 }, (_, i) => ((i % 40) - 20) / 40),
      format: 'f32',
      numberOfChannels: 2,
      sampleRate: 8000,
      timestamp,
    });
  const open = (buffer, source = new lib.BufferSource(buffer)) => new lib.Input({ source, formats: lib.ALL_FORMATS });
  async function audio(format, target = new lib.BufferTarget(), config) {
    const output = new lib.Output({ format, target }),
      source = new lib.AudioSampleSource({ codec: 'pcm-s16', ...config });
    output.addAudioTrack(source, { languageCode: 'deu', name: 'voice' });
    output.setMetadataTags({ title: 'T', artist: 'A', trackNumber: 2, creationTime: new Date(1e12) });
    await output.start();
    for (let i = 0; i < 3; i++) {
      const s = sample(i / 10);
      await source.add(s);
      s.close();
    }
    await output.finalize();
    return target.buffer;
  }
  async function video(format) {
    const output = new lib.Output({ format, target: new lib.BufferTarget() }),
      source = new lib.EncodedVideoPacketSource('vp8');
    output.addVideoTrack(source, { frameRate: 10 });
    await output.start();
    for (let i = 0; i < 6; i++)
      await source.add(
        new lib.EncodedPacket(Uint8Array.of(i % 3 ? 1 : 0, i, 7, 7), i % 3 ? 'delta' : 'key', i / 10, 0.1),
        { decoderConfig: { codec: 'vp8', codedWidth: 64, codedHeight: 48 } },
      );
    await output.finalize();
    return output.target.buffer;
  }
  const packet = (p) => pick(p, 'data type timestamp duration byteLength');
  const describeAudio = async (input) => {
    const t = await input.getPrimaryAudioTrack();
    return [
      (await input.getFormat()).name,
      await input.getMimeType(),
      await input.computeDuration(),
      pick(await input.getMetadataTags(), 'title artist trackNumber'),
      t.type,
      await t.getDecoderConfig(),
      await t.computePacketStats(),
    ];
  };
  async function describeVideo(buffer) {
    const track = await open(buffer).getPrimaryVideoTrack(),
      sink = new lib.EncodedPacketSink(track),
      packets = [];
    for await (const p of sink.packets()) packets.push(packet(p));
    return [
      pick(await track.getDecoderConfig(), 'codec codedWidth codedHeight'),
      packets,
      packet(await sink.getKeyPacket(0.45)),
    ];
  }
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    constants: () => [
      lib.VIDEO_CODECS,
      lib.AUDIO_CODECS,
      lib.ALL_TRACK_TYPES,
      lib.LogLevel,
      lib.ALL_FORMATS.map((f) => [f.name, f.mimeType]),
    ],
    formats: () =>
      ['Mp4', 'Mov', 'Mkv', 'WebM', 'Wav', 'Ogg', 'Mp3', 'Flac', 'Adts', 'MpegTs'].map((n) => {
        const f = new lib[`${n}OutputFormat`]();
        return [f.fileExtension, f.mimeType, f.getSupportedCodecs(), f.getSupportedTrackCounts()];
      }),
    wavBytes: async () => digest(await audio(new lib.WavOutputFormat({ metadataFormat: 'id3' }))),
    mkvBytes: async () => digest(await audio(new lib.MkvOutputFormat())),
    wav: async () => describeAudio(open(await audio(new lib.WavOutputFormat()))),
    mkv: async () => describeAudio(open(await audio(new lib.MkvOutputFormat({ minimumClusterDuration: 0.1 })))),
    mov: async () => describeAudio(open(await audio(new lib.MovOutputFormat({ fastStart: 'in-memory' })))),
    webm: async () => describeVideo(await video(new lib.WebMOutputFormat())),
    mp4: async () => describeVideo(await video(new lib.Mp4OutputFormat({ fastStart: false }))),
    fragmented: async () =>
      describeVideo(await video(new lib.Mp4OutputFormat({ fastStart: 'fragmented', minimumFragmentDuration: 0.2 }))),
    async callbacks() {
      const log = [];
      await audio(new lib.WavOutputFormat({ onHeader: (d, at) => log.push([d.length, at]) }), new lib.NullTarget(), {
        onEncodedPacket: (p, meta) => log.push([p.timestamp, p.byteLength, meta]),
      });
      return log;
    },
    async streamTarget() {
      const log = [];
      await audio(
        new lib.WavOutputFormat(),
        new lib.StreamTarget(new WritableStream({ write: (c) => void log.push([c.type, c.position, c.data.length]) }), {
          chunked: true,
        }),
      );
      return log;
    },
    async customSource() {
      const b = new Uint8Array(await audio(new lib.WavOutputFormat()));
      return describeAudio(
        open(null, new lib.CustomSource({ getSize: () => b.length, read: (from, to) => b.slice(from, to) })),
      );
    },
    async decode() {
      const s = await new lib.AudioSampleSink(
          await open(await audio(new lib.WavOutputFormat())).getPrimaryAudioTrack(),
        ).getSample(0),
        out = new Float32Array(4);
      s.copyTo(out, { planeIndex: 1, format: 'f32-planar', frameCount: 4 });
      const info = pick(s, 'format sampleRate numberOfFrames numberOfChannels duration');
      s.close();
      return [info, [...out]];
    },
    async convert() {
      const output = new lib.Output({ format: new lib.WavOutputFormat(), target: new lib.BufferTarget() });
      const c = await lib.Conversion.init({
        input: open(await audio(new lib.MkvOutputFormat())),
        output,
        audio: { numberOfChannels: 1, sampleRate: 4000, codec: 'pcm-u8' },
        trim: { start: 0.05, end: 0.25 },
      });
      await c.execute();
      return [c.isValid, c.discardedTracks.length, output.state, digest(output.target.buffer)];
    },
    async customEncoder() {
      const log = [];
      lib.registerEncoder(
        class extends lib.CustomAudioEncoder {
          static supports(codec) {
            return codec === 'vorbis';
          }
          init() {
            log.push([this.codec, this.config.sampleRate, this.config.bitrate]);
          }
          encode(s) {
            log.push(s.timestamp);
            this.onPacket(new lib.EncodedPacket(Uint8Array.of(1), 'key', s.timestamp, s.duration), {
              decoderConfig: {
                codec: 'vorbis',
                sampleRate: 8000,
                numberOfChannels: 2,
                description: Uint8Array.of(2, 0, 0),
              },
            });
          }
          flush() {
            log.push('flush');
          }
          close() {}
        },
      );
      return [
        (await audio(new lib.WebMOutputFormat(), undefined, { codec: 'vorbis', bitrate: 64000 })).byteLength,
        log,
      ];
    },
    videoSample() {
      const s = new lib.VideoSample(new Uint8Array(32), {
          format: 'RGBA',
          codedWidth: 4,
          codedHeight: 2,
          timestamp: 1,
          rotation: 90,
        }),
        info = [pick(s, 'format displayWidth displayHeight microsecondTimestamp'), s.allocationSize()];
      s.close();
      return info;
    },
    async unsupported() {
      const e = await thrown(() => open(new Uint8Array(64)).getFormat());
      return [e.name, e.message, e instanceof lib.UnsupportedInputFormatError];
    },
    validation: () =>
      Promise.all(
        [
          () => new lib.Output({}),
          () => new lib.Mp4OutputFormat({ fastStart: 1 }),
          () => new lib.EncodedPacket(new Uint8Array(), 'x', 0, 0),
        ].map(async (f) => (await thrown(f)).message),
      ),
  });
}
