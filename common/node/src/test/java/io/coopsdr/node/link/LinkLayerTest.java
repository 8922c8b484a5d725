package io.coopsdr.node.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.config.Config;
import io.coopsdr.radio.Radio;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkLayerTest {
  @Test
  void aFrameIsLaidOutAsDocumented() {
    byte[] bytes = HexFormat.of().parseHex("11cafe000100010203ff");
    LinkFrame frame = LinkFrame.parse(bytes).orElseThrow();
    assertThat(frame.type()).isEqualTo(LinkFrame.Type.FILE);
    assertThat(frame.session()).isEqualTo(0xcafe0001);
    assertThat(frame.airSequence()).isEqualTo(0x0203);
    assertThat(frame.toBytes()).isEqualTo(bytes);
    for (String other : List.of("21cafe000100010203", "1fcafe000100010203", "11cafe", "")) {
      assertThat(LinkFrame.parse(HexFormat.of().parseHex(other))).isEmpty();
    }
  }

  @Test
  void framesComeOutInOrderAndOnceAcrossTheWrap() {
    Resequencer order = new Resequencer(-2);
    assertThat(List.of(-1, 2, -2, -1, 0).stream().map(n -> order.add(frame(n), 100)))
        .containsExactly(true, true, true, false, true);
    assertThat(drain(order, 99)).containsExactly(-2, -1, 0);
    assertThat(order.isSettled(1)).isFalse();
    assertThat(drain(order, 100)).containsExactly(2);
    assertThat(order.add(frame(1), 200)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1, false, 0", "2, false, 100 ms", "4, true, 100 ms", "3, true, 7 ms"})
  void answersFallBetweenTheSourcesFrames(int relays, boolean slots, String lead) {
    Schedule schedule =
        new Schedule(
            Config.defaults()
                .set("link.relays=" + relays, "schedule.slot_per_relay=" + slots)
                .set("schedule.lead=" + lead));
    long free = schedule.sourceSamples() + schedule.guardSamples();
    for (int id = 1; id <= relays; id++) {
      long answer = schedule.answerSamples(id);
      assertThat(answer - schedule.sourceSamples()).isGreaterThanOrEqualTo(schedule.leadSamples());
      assertThat(answer % schedule.periodSamples()).isEqualTo(free);
      free += slots || id == relays ? schedule.burstSamples() + schedule.guardSamples() : 0;
    }
    assertThat(free).isEqualTo(schedule.periodSamples());
    assertThat((long) schedule.air().maxSkewSamples())
        .isEqualTo(200_000 + schedule.answerSamples(relays) - schedule.answerSamples(1));
  }

  @Test
  void aSlowRadioIsRefusedWithTheValueToSet() {
    Schedule schedule = new Schedule(Config.defaults());
    assertThatThrownBy(() -> schedule.checkLead(new Radio.Timing(600_000, 0)))
        .hasMessageContaining("schedule.lead to be 300 ms");
    assertThatThrownBy(() -> schedule.checkJitter(new Radio.Timing(0, 4000)))
        .hasMessageContaining("schedule.guard to be 2 ms");
  }

  private static LinkFrame frame(int sequence) {
    return new LinkFrame(LinkFrame.Type.PATTERN, 7, sequence, new byte[0]);
  }

  private static List<Integer> drain(Resequencer order, long now) {
    List<Integer> sequences = new ArrayList<>();
    for (LinkFrame frame = order.poll(now); frame != null; frame = order.poll(now)) {
      sequences.add(frame.sequence());
    }
    return sequences;
  }
}
