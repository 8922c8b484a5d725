package io.coopsdr.phy.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM has one vector width, so the kernels' tests run again in JVMs with the others. */
class VectorWidthsTest {
  private static final List<String> TESTS =
      List.of(
          "dsp.SamplesTest",
          "dsp.FftTest",
          "dsp.FiltersTest",
          "dsp.GaussianNoiseTest",
          "fec.LdpcTwinTest",
          "fec.ViterbiTest");

  /** Size 0 stands for a JVM without the incubator module. */
  @ParameterizedTest
  @ValueSource(ints = {0, 16, 32})
  void kernelsPassWithVectorsOfAtMost(int bytes) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (bytes > 0) {
      command.addAll(List.of("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=" + bytes));
    }
    command.addAll(
        List.of(
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            getClass().getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    int lanes = Math.max(1, Math.min(bytes / Float.BYTES, Simd.FLOAT_LANES));
    assertThat(output).contains("lanes=" + lanes);
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    for (String name : TESTS) {
      Constructor<?> constructor = Class.forName("io.coopsdr.phy." + name).getDeclaredConstructor();
      constructor.setAccessible(true);
      for (Method method : constructor.getDeclaringClass().getDeclaredMethods()) {
        if (method.isAnnotationPresent(Test.class)) {
          method.setAccessible(true);
          method.invoke(constructor.newInstance());
        }
      }
    }
    System.out.println("lanes=" + Simd.FLOAT_LANES);
  }
}
