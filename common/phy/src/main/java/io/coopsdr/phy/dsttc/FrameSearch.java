package io.coopsdr.phy.dsttc;

/** Finds the inputs of one frame per lane, sent between dumb symbols over a known channel. */
interface FrameSearch {
  /**
   * Searches every lane.
   *
   * @param samples complex rows, up to the step at which the trellis is clear
   * @param decided receives a row of input symbols for each step of the frame
   */
  void search(TappedChannel channel, float[] samples, double noisePower, byte[] decided);
}
