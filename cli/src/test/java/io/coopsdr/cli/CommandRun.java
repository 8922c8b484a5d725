package io.coopsdr.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.node.Program;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What a {@code coopsdr} command line gave when run in this process. */
public record CommandRun(int status, String out, String err) {
  /** Runs a line of words with single spaces between them, in which "@" stands for the folder. */
  public static CommandRun of(String line, Path folder) {
    String[] words =
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Program.commandLine(new Main())
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(words);
    return new CommandRun(status, out.toString(), err.toString());
  }

  /** Standard output as JSON lines. */
  public List<JsonNode> lines() throws IOException {
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
  }
}
