package io.coopsdr.node.link.internal;

/** The frames of one direction in one turn, all of one length. */
record Batch(Setting setting, int frames) {
  /** The fewest frames of this setting that hold the data, each no longer than need be. */
  static Batch of(Setting setting, long dataBytes, int overheadBytes) {
    int room = setting.frameBytes() - overheadBytes;
    long frames = Math.max(1, (dataBytes + room - 1) / room);
    int each = (int) ((dataBytes + frames - 1) / frames);
    return new Batch(setting.withBytes(each + overheadBytes), (int) frames);
  }

  long frameSamples(AirTimes times) {
    return frames * times.frameSamples(setting);
  }

  long answerSamples(AirTimes times) {
    return frames * times.answerSamples(setting);
  }

  /** From the first frame to the earliest first answer that leaves each frame its lead. */
  long firstAnswerSamples(AirTimes times, long leadSamples) {
    long frame = times.frameSamples(setting);
    return frame + leadSamples + (frames - 1) * Math.max(0, frame - times.answerSamples(setting));
  }
}
