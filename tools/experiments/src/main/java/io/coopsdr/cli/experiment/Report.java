package io.coopsdr.cli.experiment;

import io.coopsdr.cli.experiment.internal.ResultFiles;
import io.coopsdr.lab.internal.Drawing;
import io.coopsdr.lab.internal.MatTable;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that a report can be: a page, a table, a MAT-file and figures for print. */
record Report(
    String title,
    Experiment experiment,
    KnownChannel known,
    List<String> heldEqual,
    ResultFiles files) {
  /** Where a comparison keeps its statement. */
  static final String HELD_EQUAL_FILE = "held-equal.txt";

  private static final int MAX_STATEMENT_BYTES = 1 << 16;

  private static final List<String> FIGURE_FILES = List.of(".pdf", ".svg", ".csv");

  /** A comparison's statement, which no longer holds once other runs are drawn with it. */
  static List<String> heldEqualIn(List<Path> folders) throws IOException {
    Path file = folders.get(0).resolve(HELD_EQUAL_FILE);
    if (folders.size() > 1 || !Files.isRegularFile(file)) {
      return List.of();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAX_STATEMENT_BYTES), StandardCharsets.UTF_8)
          .lines()
          .toList();
    }
  }

  private ResultTable table() {
    return new ResultTable(experiment, known);
  }

  void writePage(Path file) throws IOException {
    String page = new ReportPage(experiment, known, table()).html(title, heldEqual);
    OutputFile.writeText(file, files.force(), page);
  }

  void writeCsv(Path file) throws IOException {
    OutputFile.writeText(file, files.force(), table().csv());
  }

  void writeMat(Path file) throws IOException {
    Map<String, MatTable> tables = new LinkedHashMap<>();
    tables.put("report", MatTable.of(table().rows()));
    if (experiment.axis().isSnr()) {
      tables.put("gains", MatTable.of(new Thresholds(experiment, known).rows()));
    }
    files.mat(tables, file);
  }

  /** The figure of this name, if it has something to show. */
  Drawing figure(String name) throws IOException {
    Map<String, Drawing> all = new Plots(experiment, known).all();
    all.values().removeIf(plot -> plot.isEmpty());
    Drawing plot = all.get(name);
    if (plot == null) {
      throw new BadInputException(
          "these runs give no figure '%s'; --figure can be %s"
              .formatted(name, String.join(", ", all.keySet())));
    }
    return plot;
  }

  /** Writes each figure that has something to show as PDF, SVG and CSV. */
  void writeFigures(Path folder) throws IOException {
    Map<String, Drawing> all = new Plots(experiment, known).all();
    OutputFile.createFolder(folder);
    for (String name : all.keySet()) {
      FIGURE_FILES.forEach(kind -> OutputFile.check(folder.resolve(name + kind), files.force()));
    }
    for (Map.Entry<String, Drawing> figure : all.entrySet()) {
      for (String kind : FIGURE_FILES) {
        Path file = folder.resolve(figure.getKey() + kind);
        if (figure.getValue().isEmpty()) {
          Files.deleteIfExists(file); // It would pass for a figure of these runs.
        } else if (kind.equals(".csv")) {
          OutputFile.writeText(file, files.force(), figure.getValue().csv());
        } else {
          files.figure(figure.getValue(), file);
        }
      }
    }
  }
}
