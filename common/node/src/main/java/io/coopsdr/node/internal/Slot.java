package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import java.util.List;

/**
 * A stretch of air time.
 *
 * @param speakers who may send in it: together in an answer, by turns in a beacon slot
 * @param startSample counted from the start of the frame that the slot follows from
 * @param lengthSamples with the guard at its end; 0 for a slot without speakers
 */
public record Slot(List<NodeId> speakers, long startSample, long lengthSamples) {
  public long endSample() {
    return startSample + lengthSamples;
  }
}
