package io.coopsdr.radio.recording;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Builds NumPy and MATLAB files. */
final class ArrayFiles {
  private ArrayFiles() {}

  static byte[] npy(String descr, boolean fortran, String shape, String hex) {
    String header =
        "{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(descr, fortran ? "True" : "False", shape);
    String data = new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1);
    return ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + data)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  static byte[] npz(Map<String, byte[]> arrays) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (var array : new TreeMap<>(arrays).entrySet()) {
        ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
        entry.setTime(1_700_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(array.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Written by the library's own writer. A deflate level of 0 stands for -v6. */
  static byte[] mat(ByteOrder order, int deflateLevel, Map<String, Array> variables)
      throws IOException {
    var file = Mat5.newMatFile();
    new TreeMap<>(variables).forEach(file::addArray);
    ByteBuffer bytes = ByteBuffer.allocate(1 << 18);
    try (Sink sink = Sinks.wrap(bytes).order(order)) {
      Mat5.newWriter(sink).setDeflateLevel(deflateLevel).writeMat(file);
    }
    byte[] written = new byte[bytes.flip().remaining()];
    bytes.get(written);
    return written;
  }

  /** The values are given column by column. */
  static Matrix real(MatlabType type, int rows, double... values) {
    Matrix matrix = Mat5.newMatrix(rows, values.length / rows, type);
    for (int n = 0; n < values.length; n++) {
      matrix.setDouble(n, values[n]);
    }
    return matrix;
  }

  /** The values are real and imaginary in turn, column by column. */
  static Matrix complex(int rows, double... values) {
    Matrix matrix = Mat5.newComplex(rows, values.length / 2 / rows);
    for (int n = 0; n < values.length / 2; n++) {
      matrix.setDouble(n, values[2 * n]);
      matrix.setImaginaryDouble(n, values[2 * n + 1]);
    }
    return matrix;
  }
}
