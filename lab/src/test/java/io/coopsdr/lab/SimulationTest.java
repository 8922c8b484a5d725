package io.coopsdr.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final Link LINK = Link.parse(Schemes.named("stfbc"), false, "");
  private static final int CHUNK = LINK.newModel().framesPerChunk();
  private static final StoppingRule RULE = new StoppingRule(20L * CHUNK / 10, 50L * CHUNK + 7);

  /** Stands in for a model: the counts are a quick function of the chunk, fewer at a higher SNR. */
  private static final class DiceRunner implements ChunkRunner {
    private final int parallelism;
    private int chunksLeft = Integer.MAX_VALUE;
    private int chunksRun;

    DiceRunner(int parallelism) {
      this.parallelism = parallelism;
    }

    @Override
    public List<Tally> run(List<Chunk> chunks) {
      chunksRun += chunks.size();
      if (chunksRun > chunksLeft) {
        throw new IllegalStateException("interrupted");
      }
      return chunks.stream().map(DiceRunner::roll).toList();
    }

    private static Tally roll(Chunk chunk) {
      long frames = chunk.frames();
      long errors =
          (long)
              (new SplittableRandom(chunk.seed()).nextDouble()
                  * frames
                  * Math.pow(10, -chunk.snrDb() / 10));
      return new Tally(frames, errors, 8 * frames, errors, errors, frames, errors, errors);
    }

    @Override
    public int parallelism() {
      return parallelism;
    }

    @Override
    public Duration batchTime() {
      return Duration.ofSeconds(parallelism - 1L);
    }

    @Override
    public void close() {}
  }

  @Test
  void countsAndStoppingDoNotDependOnParallelism() {
    List<Tally> serial = run(new DiceRunner(1), new Checkpoint(), RULE, 0, 6, 20);
    assertThat(serial.get(1).frameErrors())
        .isBetween(RULE.minErrors(), RULE.minErrors() + CHUNK / 4);
    assertThat(serial.get(2).frames()).isEqualTo(RULE.maxFrames());
    for (int parallelism : new int[] {2, 7, 500}) {
      assertThat(run(new DiceRunner(parallelism), new Checkpoint(), RULE, 0, 6, 20))
          .isEqualTo(serial);
    }
    assertThat(run(new DiceRunner(3), new Checkpoint(), RULE, 6)).containsExactly(serial.get(1));
  }

  @Test
  void realThreadsAgreeWithOneThread() {
    StoppingRule rule = new StoppingRule(0, CHUNK + 3L);
    try (ChunkRunner one = new LocalRunner(1);
        ChunkRunner three = new LocalRunner(3)) {
      List<Tally> serial = run(one, new Checkpoint(), rule, 4);
      assertThat(serial.get(0).frameErrors()).isPositive();
      assertThat(run(three, new Checkpoint(), rule, 4)).isEqualTo(serial);
    }
  }

  @Test
  void anInterruptedRunResumesWithoutRepeatingWork() throws IOException {
    DiceRunner whole = new DiceRunner(1), first = new DiceRunner(1), second = new DiceRunner(1);
    List<Tally> expected = run(whole, new Checkpoint(), RULE, 0, 20);
    Checkpoint checkpoint = new Checkpoint();
    first.chunksLeft = 30;
    assertThatThrownBy(() -> run(first, checkpoint, RULE, 0, 20)).hasMessage("interrupted");
    Checkpoint read =
        Checkpoint.fromJson(checkpoint.toJson().getBytes(StandardCharsets.UTF_16), "file");
    assertThat(run(second, read, RULE, 0, 20)).isEqualTo(expected);
    assertThat(second.chunksRun).isEqualTo(whole.chunksRun - 30);
  }

  @Test
  void aCheckpointNeverChangesTheResultOfAnotherRule() {
    Checkpoint checkpoint = new Checkpoint();
    for (StoppingRule rule :
        List.of(RULE, new StoppingRule(5, 3L * CHUNK), new StoppingRule(0, 70L * CHUNK), RULE)) {
      assertThat(run(new DiceRunner(2), checkpoint, rule, 0, 20))
          .isEqualTo(run(new DiceRunner(2), new Checkpoint(), rule, 0, 20));
    }
  }

  @Test
  void aCurveEndsWhereItsErrorsRunOut() {
    Sweep sweep = new Sweep(LINK, List.of(0.0, 90.0, 100.0), 1, RULE, 10);
    List<Point> points =
        new Simulation(new DiceRunner(2), new Checkpoint())
            .run(List.of(sweep), new Simulation.Listener() {})
            .get(0);
    assertThat(points).extracting(Point::snrDb).containsExactly(0.0, 90.0);
  }

  @Test
  void damagedCheckpointsAreRefused() throws IOException {
    Checkpoint checkpoint = new Checkpoint();
    run(new DiceRunner(1), checkpoint, RULE, 0);
    String good = checkpoint.toJson();
    Map<String, String> cases =
        Map.of(
            good.substring(0, good.length() / 2),
            "damaged",
            good.replace("\"bits\"", "\"bats\""),
            "damaged",
            good.replace("\"version\" : 1", "\"version\" : 2"),
            "version 2",
            good.replace("\"frame_errors\" : ", "\"frame_errors\" : -"),
            "impossible",
            "[1]",
            "not a checkpoint");
    cases.forEach(
        (text, message) ->
            assertThatThrownBy(
                    () -> Checkpoint.fromJson(text.getBytes(StandardCharsets.UTF_8), "file"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message));
  }

  private static List<Tally> run(
      ChunkRunner runner, Checkpoint checkpoint, StoppingRule rule, double... snrDb) {
    Sweep sweep = new Sweep(LINK, Arrays.stream(snrDb).boxed().toList(), 1, rule, 0);
    return new Simulation(runner, checkpoint)
        .run(List.of(sweep), new Simulation.Listener() {}).get(0).stream()
            .map(Point::tally)
            .toList();
  }

  @Test
  void aLinkIsPrintedSoThatItReadsBackTheSame() {
    Link link = Link.parse(Schemes.named("dsttc"), false, "--generators 25 33, 37");
    assertThat(link.arguments()).contains("--generators 25,33,37 ");
  }
}
