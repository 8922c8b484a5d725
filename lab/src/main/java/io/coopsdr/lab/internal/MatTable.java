package io.coopsdr.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.phy.dsp.IqBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/**
 * A table for MATLAB, Octave and SciPy: a struct of columns, which {@code struct2table} takes.
 * Numbers are doubles with NaN for a gap, and text is a cell array.
 */
public final class MatTable {
  private static final int VERSION = 1;
  private static final int MAX_NAME_LENGTH = 60;

  private final Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
  private final Map<String, List<IqBuffer>> matrices = new LinkedHashMap<>();
  private int rows;

  public static MatTable of(List<ObjectNode> rows) {
    MatTable table = new MatTable();
    rows.forEach(table::add);
    return table;
  }

  public void add(ObjectNode row) {
    for (Map.Entry<String, JsonNode> field : row.properties()) {
      columns.computeIfAbsent(
          field.getKey(),
          name -> new ArrayList<>(Collections.nCopies(rows, MissingNode.getInstance())));
    }
    columns.forEach((name, cells) -> cells.add(row.path(name)));
    rows++;
  }

  /** Adds a row with its row of a complex matrix, which is filled out with NaN to the longest. */
  public void add(ObjectNode row, String matrix, float[] re, float[] im) {
    add(row);
    matrices
        .computeIfAbsent(matrix, name -> new ArrayList<>())
        .add(new IqBuffer(re.clone(), im.clone()));
  }

  /** Writes a level 5 MAT-file with a variable for each table, and {@code coopsdr_format}. */
  public static void write(Map<String, MatTable> tables, OutputStream out) throws IOException {
    try (Mat5File file = Mat5.newMatFile()) {
      tables.forEach((name, table) -> file.addArray(name, table.struct()));
      file.addArray("coopsdr_format", Mat5.newScalar(VERSION));
      long bytes = file.getUncompressedSerializedSize();
      if (bytes > Integer.MAX_VALUE / 2) {
        throw new IOException("the results exceed 1 GiB, too much for a .mat file; use CSV");
      }
      // Deflating can lengthen a small variable.
      ByteBuffer buffer = ByteBuffer.allocate((int) (bytes + bytes / 100 + 4096));
      Mat5.newWriter(Sinks.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN)).writeMat(file);
      out.write(buffer.array(), 0, buffer.position());
    }
  }

  private Struct struct() {
    Struct struct = Mat5.newStruct();
    Set<String> taken = new HashSet<>();
    columns.forEach((name, cells) -> struct.set(fieldName(name, taken), column(cells)));
    matrices.forEach((name, vectors) -> struct.set(fieldName(name, taken), matrix(vectors)));
    return struct;
  }

  /** MATLAB's names are a letter, then letters, digits and underscores. */
  private static String fieldName(String column, Set<String> taken) {
    String name = column.replaceAll("\\W", "_").replaceFirst("^(?![A-Za-z])", "x");
    name = name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    String free = name;
    for (int n = 2; !taken.add(free); n++) {
      free = name + "_" + n;
    }
    return free;
  }

  private static Array column(List<JsonNode> cells) {
    int rows = cells.size();
    Predicate<JsonNode> gap = cell -> cell.isNull() || cell.asText().isEmpty();
    if (cells.stream().allMatch(JsonNode::isBoolean)) {
      Matrix flags = Mat5.newLogical(rows, 1);
      for (int n = 0; n < rows; n++) {
        flags.setBoolean(n, cells.get(n).asBoolean());
      }
      return flags;
    }
    if (cells.stream().allMatch(gap.or(JsonNode::isNumber))
        && !cells.stream().allMatch(JsonNode::isTextual)) {
      Matrix numbers = Mat5.newMatrix(rows, 1);
      for (int n = 0; n < rows; n++) {
        numbers.setDouble(n, gap.test(cells.get(n)) ? Double.NaN : cells.get(n).asDouble());
      }
      return numbers;
    }
    Cell texts = Mat5.newCell(rows, 1);
    for (int n = 0; n < rows; n++) {
      texts.set(n, Mat5.newString(cells.get(n).asText("")));
    }
    return texts;
  }

  private static Matrix matrix(List<IqBuffer> vectors) {
    int length = vectors.stream().mapToInt(vector -> vector.i().length).max().orElse(0);
    Matrix matrix = Mat5.newComplex(vectors.size(), length, MatlabType.Single);
    for (int row = 0; row < vectors.size(); row++) {
      IqBuffer vector = vectors.get(row);
      for (int n = 0; n < length; n++) {
        boolean given = n < vector.i().length;
        matrix.setFloat(row, n, given ? vector.i()[n] : Float.NaN);
        matrix.setImaginaryFloat(row, n, given ? vector.q()[n] : Float.NaN);
      }
    }
    return matrix;
  }
}
