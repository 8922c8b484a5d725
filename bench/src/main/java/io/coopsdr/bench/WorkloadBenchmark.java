package io.coopsdr.bench;

import io.coopsdr.cli.bench.Workload;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Any workload under JMH. The {@code units} line is in millions a second: MS/s for a modem. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 5, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class WorkloadBenchmark {
  @Param({"wifi-rx/12", "air-rx/sf/2", "air-rx/stfbc/2", "air-rx/dsttc/2", "air-rx/zp/2"})
  public String name = "";

  private Workload workload = new Workload(0, () -> {}, () -> false);

  /** What JMH divides by the time. */
  @State(Scope.Thread)
  @AuxCounters
  public static class Done {
    public long units;
  }

  @Setup
  public void prepare() {
    workload = Workloads.named(name);
  }

  @Benchmark
  public void run(Done done) {
    workload.work().run();
    done.units += workload.units();
  }

  @TearDown
  public void check() {
    workload.check();
  }
}
