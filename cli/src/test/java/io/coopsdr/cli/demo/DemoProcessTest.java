package io.coopsdr.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The demo as a user runs it, with real processes and real signals. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DemoProcessTest {
  private final ObjectMapper json = new ObjectMapper();
  private final List<ProcessHandle> children = new ArrayList<>();
  @TempDir Path folder;
  @TempDir Path logs;
  private Process demo;
  private BufferedReader output;
  private JsonNode pids;

  @AfterEach
  void killLeftovers() {
    demo.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Test
  void aFileArrivesAlthoughARelayIsKilled() throws Exception {
    Path original = SmallLink.randomFile(folder, 6000);
    start("", "--send", original.toString(), "--output", folder.resolve("copy").toString());
    next("frame", "destination");
    ProcessHandle.of(pids.get("relay1").asLong()).orElseThrow().destroyForcibly();
    JsonNode summary = next("summary", "demo");
    assertThat(demo.waitFor()).isZero();
    assertThat(folder.resolve("copy")).hasSameBinaryContentAs(original);
    assertThat(summary.at("/relays/0/frames").asInt())
        .isLessThan(summary.at("/relays/1/frames").asInt());
    assertThat(logs.resolve("errors")).content().contains("relay1 was ended by signal 9");
    assertThat(children).hasSize(5).noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void noProcessAndNoFileOutliveAKilledDemo() throws Exception {
    startLongFile("");
    next("frame", "destination");
    demo.destroyForcibly();
    for (ProcessHandle child : children) {
      // An orphan that nobody has reaped counts as alive, but has no command any more.
      while (child.isAlive() && child.info().command().isPresent()) {
        Thread.sleep(10);
      }
    }
    assertThat(folder.toFile().list()).containsExactly("original");
  }

  @Test
  void aReaderThatLeavesEndsTheDemoWithNothingLeftBehind() throws Exception {
    startLongFile("");
    next("frame", "destination");
    output.close();
    assertThat(demo.waitFor()).isEqualTo(1);
    assertThat(logs.resolve("errors")).content().contains("cannot write standard output");
    assertThat(children).noneMatch(ProcessHandle::isAlive);
    assertThat(folder.toFile().list()).containsExactly("original");
  }

  /** A limit on the size of files stands in for the full disk. */
  @Test
  void aFullDiskEndsTheRunAndSparesTheOldFile() throws Exception {
    Path copy = Files.writeString(folder.resolve("copy"), "old");
    startLongFile("ulimit -f 8;");
    assertThat(next("summary", "demo").get("error").asText()).contains("cannot write " + copy);
    assertThat(demo.waitFor()).isEqualTo(1);
    assertThat(copy).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("original", "copy");
    assertThat(children).noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void oneProcessGivesWhatSeparateOnesGive() throws Exception {
    Path original = SmallLink.randomFile(folder, 3000);
    List<Long> descendants = new ArrayList<>();
    for (String option : List.of("--processes", "--force")) {
      Path copy = folder.resolve("copy" + option);
      demo =
          command("", option, "--relays=1", "--send=-", "--output=-")
              .redirectInput(original.toFile())
              .redirectOutput(copy.toFile())
              .start();
      long most = 0;
      while (!demo.waitFor(50, TimeUnit.MILLISECONDS)) {
        most = Math.max(most, demo.descendants().count());
      }
      descendants.add(most);
      assertThat(demo.exitValue()).isZero();
      assertThat(copy).hasSameBinaryContentAs(original);
    }
    assertThat(descendants).containsExactly(4L, 0L);
  }

  private void startLongFile(String shellPrefix) throws IOException {
    Path original = SmallLink.randomFile(folder, 1_000_000);
    Path copy = folder.resolve("copy");
    start(shellPrefix, "--relays=0", "--send=" + original, "--output=" + copy, "--force");
  }

  private void start(String shellPrefix, String... arguments) throws IOException {
    ProcessBuilder builder = command(shellPrefix, arguments);
    builder.command().add("--events");
    demo = builder.start();
    output = demo.inputReader();
    pids = next("started", "demo").get("pids");
    pids.forEach(pid -> ProcessHandle.of(pid.asLong()).ifPresent(children::add));
  }

  private ProcessBuilder command(String shellPrefix, String... arguments) {
    List<String> command = new ArrayList<>(List.of("sh", "-c", shellPrefix + "exec \"$@\"", "sh"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Dcoopsdr.vector=false"));
    command.addAll(List.of("-XX:+UseSerialGC", "-Xmx512m"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("demo", "--no-dashboard"));
    for (String setting : SmallLink.SETTINGS) {
      command.addAll(List.of("--set", setting));
    }
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectError(logs.resolve("errors").toFile());
  }

  private JsonNode next(String kind, String node) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      JsonNode event = json.readTree(line);
      if (event.get("event").asText().equals(kind) && event.get("node").asText().equals(node)) {
        return event;
      }
    }
    throw new AssertionError("no " + kind + " came: " + Files.readString(logs.resolve("errors")));
  }
}
