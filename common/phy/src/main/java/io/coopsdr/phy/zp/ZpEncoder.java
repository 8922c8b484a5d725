package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.TonePlan.BLOCK;
import static io.coopsdr.phy.zp.TonePlan.TONES;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;

/** A relay's part of equation (1), P·T·Fᴴ·x: inverse transform, zero pad and cyclic shift. */
final class ZpEncoder {
  private final TonePlan plan;
  private final ToneMapper modulation;
  private final Fft fft = new Fft(TONES);
  private final IqBuffer block = Lanes.rows(BLOCK);

  ZpEncoder(TonePlan plan, ToneMapper modulation) {
    this.plan = plan;
    this.modulation = modulation;
  }

  int bitsPerBlock() {
    return modulation.bitsPerBlock(plan);
  }

  /** Encodes {@code blocks} consecutive blocks of bits, one to a lane. */
  void encode(byte[] bits, int offset, int blocks) {
    float level = plan.amplitude() / (float) Math.sqrt(TONES);
    Lanes.clear(block, 0, TONES);
    for (int lane = 0; lane < blocks; lane++) {
      modulation.map(plan, bits, offset + lane * bitsPerBlock(), level, block, lane);
    }
    plan.complete(block, level);
    fft.inverse(block, Lanes.COUNT);
  }

  /** Writes the P rows of the padded blocks, delayed cyclically by {@code shift} below P. */
  void write(int shift, IqBuffer out, int outRow) {
    Lanes.copy(block, 0, out, outRow + shift, BLOCK - shift);
    Lanes.copy(block, BLOCK - shift, out, outRow, shift);
  }
}
