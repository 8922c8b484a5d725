package io.coopsdr.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class NodeLoopTest {
  private static final class Listening implements Role {
    private final List<Integer> counts = new ArrayList<>();
    private final CountDownLatch started = new CountDownLatch(1);

    @Override
    public Runnable rehearsal(Config config) {
      return () -> {};
    }

    @Override
    public void configure(Config config, Radio radio) {}

    @Override
    public void process(RxBlock block, Radio radio) {
      counts.add(block.count());
      started.countDown();
    }

    @Override
    public void report(ObjectNode status) {}
  }

  /** A role takes an empty block for silence, and gives up the frame in hand. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aPauseInARecordingIsNotPassedOnAsSilence(@TempDir Path folder) throws Exception {
    Path pipe = folder.resolve("pipe.cs8");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Listening role = new Listening();
    FutureTask<Boolean> writer =
        new FutureTask<>(
            () -> {
              try (OutputStream out = Files.newOutputStream(pipe)) {
                out.write(new byte[2000]);
                boolean heard = role.started.await(30, TimeUnit.SECONDS);
                Thread.sleep(300);
                out.write(new byte[2000]);
                return heard;
              }
            });
    new Thread(writer).start();
    Config config =
        Config.defaults()
            .set("radio.backend=recording", "recording.input=" + pipe, "schedule.warm_up=0");
    try (Supervision supervision = new Supervision("destination", config)) {
      NodeLoop.run(NodeId.DESTINATION, role, supervision);
    }
    assertThat(writer.get()).isTrue();
    assertThat(role.counts).doesNotContain(0);
    assertThat(role.counts.stream().mapToInt(count -> count).sum()).isEqualTo(2000);
  }
}
