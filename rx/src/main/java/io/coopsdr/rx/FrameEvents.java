package io.coopsdr.rx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.node.link.internal.TwoWayEnd;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.telemetry.Supervision;

/** Reports what the destination of a two-way link hears, as that of a one-way link does. */
final class FrameEvents implements TwoWayEnd.Observer {
  private final Supervision supervision;
  private final boolean lockstep;
  private final Observations observations;
  private long framesFailed;

  FrameEvents(Supervision supervision) {
    this.supervision = supervision;
    lockstep = supervision.config().get(EmulatorKeys.LOCKSTEP);
    observations = new Observations(supervision.config().get(LinkKeys.SAMPLE_RATE));
  }

  @Override
  public void heard(Copy copy, boolean hasData) {
    if (copy.crcOk() && !hasData) {
      observations.show(copy);
      return;
    }
    observations.add(copy);
    framesFailed += copy.crcOk() ? 0 : 1;
    ObjectNode event = supervision.event("frame");
    if (copy.airSequence() != Copy.UNKNOWN) {
      event.put("sequence", copy.airSequence());
    }
    observations.describe(copy, event);
    if (lockstep) {
      supervision.emitSurely(event);
    } else {
      supervision.emit(event);
    }
  }

  @Override
  public void report(ObjectNode status) {
    status.put("frames_failed", framesFailed);
    observations.report(status);
  }
}
