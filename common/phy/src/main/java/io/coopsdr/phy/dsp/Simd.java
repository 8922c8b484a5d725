package io.coopsdr.phy.dsp;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.FloatVector;

/**
 * Chooses between the Vector API kernels and their plain twins. The plain twins run when the JVM
 * lacks {@code --add-modules jdk.incubator.vector}, and under {@code -Dcoopsdr.vector=false}.
 *
 * <p>Every kernel uses the preferred species alone. On Java 17 a second width anywhere in the
 * process spoils the type profiles inside the API, and large kernels then allocate their vectors.
 */
public final class Simd {
  /** Floats in one preferred vector: 4, 8 or 16, and 1 when the plain twins are in use. */
  public static final int FLOAT_LANES = floatLanes();

  /** Whether to use the Vector API. A class that names its types may load only if this is true. */
  public static final boolean ENABLED = FLOAT_LANES > 1;

  static {
    if (ENABLED) {
      VectorPrimer.prime();
    }
  }

  private Simd() {}

  /** How many of {@code count} floats fill whole vectors: none when the plain twins are in use. */
  public static int wholeVectors(int count) {
    return ENABLED ? count & -FLOAT_LANES : 0;
  }

  private static int floatLanes() {
    boolean wanted = !"false".equalsIgnoreCase(System.getProperty("coopsdr.vector"));
    if (!wanted || ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return 1;
    }
    int lanes = Probe.lanes();
    return lanes == 8 || lanes == 16 || (lanes == 4 && hasFusedMultiplyAdd()) ? lanes : 1;
  }

  /** Some 128-bit processors lack the instruction, and Java then emulates it with BigDecimal. */
  private static boolean hasFusedMultiplyAdd() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (RuntimeException | LinkageError notHotSpot) {
      return false;
    }
  }

  /** Keeps the incubator module out of the outer class, which must load without it. */
  private static final class Probe {
    static int lanes() {
      return FloatVector.SPECIES_PREFERRED.length();
    }
  }
}
