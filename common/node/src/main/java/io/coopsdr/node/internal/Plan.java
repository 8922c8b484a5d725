package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import java.util.ArrayList;
import java.util.List;

/**
 * The slots that follow from one frame.
 *
 * @param frame the phase I broadcast
 * @param answers one that the relays share, or one for each relay
 * @param beacon in which one relay tells the others who is alive
 */
public record Plan(Slot frame, List<Slot> answers, Slot beacon) {
  /** The length of each kind of slot with its guard, in samples; 0 where there are no beacons. */
  public record Lengths(long frame, long answer, long beacon) {}

  /**
   * A plan that repeats without a pause. The answers are put off by whole periods, so that they
   * fall between later frames.
   *
   * @param workSamples the least time from the end of the frame's slot to the first answer
   */
  public static Plan periodic(
      Direction direction, Lengths lengths, boolean slotPerRelay, long workSamples) {
    List<NodeId> relays = direction.relays();
    List<List<NodeId>> turns =
        slotPerRelay && !relays.isEmpty()
            ? relays.stream().map(List::of).toList()
            : List.of(relays);
    long answer = relays.isEmpty() ? 0 : lengths.answer();
    long period = lengths.frame() + turns.size() * answer + lengths.beacon();
    long periodsLater = Math.max(0, Math.floorDiv(workSamples + period - 1, period));
    long start = periodsLater * period + lengths.frame();
    List<Slot> answers = new ArrayList<>();
    for (List<NodeId> speakers : turns) {
      answers.add(new Slot(speakers, start, answer));
      start += answer;
    }
    return new Plan(
        new Slot(List.of(direction.from()), 0, lengths.frame()),
        List.copyOf(answers),
        new Slot(lengths.beacon() > 0 ? relays : List.of(), start, lengths.beacon()));
  }

  /** The slot in which this relay answers; the first for a relay that the plan lacks. */
  public Slot answerOf(int relayId) {
    return answers.get(relayId >= 1 && relayId <= answers.size() ? relayId - 1 : 0);
  }

  /** From the start of the first answer to the start of the last. */
  public long staggerSamples() {
    return answers.get(answers.size() - 1).startSample() - answers.get(0).startSample();
  }

  /** The air time that all the slots take. */
  public long airSamples() {
    return frame.lengthSamples() + beacon.endSample() - answers.get(0).startSample();
  }
}
