package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.residual.Carrier;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.function.ObjIntConsumer;

/**
 * A second way by which a burst's segments enter the stream, such as a mixer's mirror image.
 *
 * @param data the segments, back to back
 * @param taps those of every slice, one set after another
 */
public record Image(Carrier carrier, Slices slices, IqBuffer data, IqBuffer taps) {
  /** Hands on each slice of the segments, with the offset of its taps. */
  public void forEachSlice(ObjIntConsumer<Stretch> action) {
    for (int s = 0, offset = 0; s < slices.layout().segments(); s++) {
      for (int slice = slices.firstOf(s); slice < slices.firstOf(s) + slices.inSegment(); slice++) {
        action.accept(
            new Stretch(data, offset, slices.length(slice), slices.start(slice)),
            slice * Taps.TAPS);
        offset += slices.length(slice);
      }
    }
  }
}
