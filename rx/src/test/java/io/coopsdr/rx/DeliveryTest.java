package io.coopsdr.rx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.Feed;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeliveryTest {
  private final Schedule schedule = new Schedule(Config.defaults());
  private final List<String> messages = new CopyOnWriteArrayList<>();
  @TempDir Path input;
  @TempDir Path output;

  @Test
  void aDestinationThatStaysTakesTheNextFileAfterADamagedOne() throws IOException {
    receive("destination.stay=true");
    assertThat(messages).anyMatch(text -> text.contains("SHA-256 is wrong"));
    assertThat(output.toFile().list()).containsExactly("note");
    assertThat(output.resolve("note")).hasContent("second");
  }

  @Test
  void anyOtherFailsAtTheDamagedFile() {
    assertThatThrownBy(() -> receive("destination.stay=false"))
        .hasMessageContaining("SHA-256 is wrong");
    assertThat(output).isEmptyDirectory();
  }

  @Test
  void stayingNeedsAnOutputThatCanTakeASecondTransfer() {
    Config config =
        Config.defaults().set("destination.stay=true", "destination.output=" + output.resolve("a"));
    assertThatThrownBy(() -> Traffic.checkOutput(config))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("name a folder");
  }

  /** Two transfers, of which the first changes after the source has hashed it. */
  private void receive(String setting) throws IOException {
    Path file = Files.writeString(input.resolve("note"), "first!");
    Config config =
        Config.defaults().set("source.send=" + file, "destination.output=" + output, setting);
    try (Supervision supervision = new Supervision("destination", config);
        Delivery delivery = new Delivery(supervision)) {
      supervision.listen(event -> messages.add(event.path("text").asText()));
      for (int session = 0; session < 2; session++) {
        try (Feed feed = Traffic.feed(config)) {
          Files.writeString(file, "second");
          for (int sequence = 0; !feed.isFinished(); sequence++) {
            delivery.add(new LinkFrame(feed.type(), session, sequence, feed.next()), schedule);
            delivery.advance(schedule.periodSamples(), schedule);
          }
        }
      }
    }
  }
}
