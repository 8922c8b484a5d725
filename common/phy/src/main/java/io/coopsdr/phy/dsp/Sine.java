package io.coopsdr.phy.dsp;

/** Least-squares polynomials for sin h and cos h on ±π/2, good to float precision. */
final class Sine {
  static final float S3 = -0.16666657f;
  static final float S5 = 0.008333011f;
  static final float S7 = -0.00019806201f;
  static final float S9 = 2.599278e-06f;
  static final float C2 = -0.4999993f;
  static final float C4 = 0.04166395f;
  static final float C6 = -0.0013855658f;
  static final float C8 = 2.3189054e-05f;

  /** Half the angle of one step, when a turn has 2^32 steps. */
  static final float HALF_ANGLE_PER_STEP = (float) (Math.PI / 0x1p32);

  private Sine() {}

  static float sin(float h) {
    float z = h * h;
    return ((((z * S9 + S7) * z + S5) * z + S3) * z + 1) * h;
  }

  static float cos(float h) {
    float z = h * h;
    return (((z * C8 + C6) * z + C4) * z + C2) * z + 1;
  }
}
