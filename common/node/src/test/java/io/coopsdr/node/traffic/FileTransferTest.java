package io.coopsdr.node.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.phy.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileTransferTest {
  private static final int BODY_BYTES = 55;

  private final Random random = new Random(4);
  @TempDir Path in;
  @TempDir Path out;
  private byte[] content;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 40, 41, 42, 5208, 5209, 60_000})
  void survivesTheLossOfAFifthOfItsFrames(int size) throws IOException {
    List<byte[]> bodies = bodies(size, 1);
    bodies.removeIf(body -> random.nextInt(5) == 0);
    receive(bodies, outlet("copy", false));
    assertThat(out.resolve("copy")).hasBinaryContent(content);
    assertThat(out.toFile().list()).containsExactly("copy");
  }

  @Test
  void survivesAnOutageLongerThanABlock() throws IOException {
    List<byte[]> bodies = bodies(40_000, 1);
    bodies.subList(100, 550).clear();
    receive(bodies, outlet("copy", false));
    assertThat(out.resolve("copy")).hasBinaryContent(content);
  }

  @Test
  void passesMakeUpForALateStart() throws IOException {
    List<byte[]> bodies = bodies(4000, 2);
    receive(bodies.subList(140, 260), outlet("copy", false));
    assertThat(out.resolve("copy")).hasBinaryContent(content);
  }

  @Test
  void anIncompleteFileLeavesTheOldOneAndSaysWhatIsMissing() throws IOException {
    Files.writeString(out.resolve("copy"), "old");
    List<byte[]> bodies = bodies(4100, 1).subList(0, 90);
    assertThatThrownBy(() -> receive(bodies, outlet("copy", true)))
        .hasMessageContaining("410 of 4100 bytes are missing, which 11 more frames");
    assertThat(out.resolve("copy")).hasContent("old");
    assertThat(out.toFile().list()).containsExactly("copy");
  }

  @Test
  void aWrongByteIsCaughtByTheHash() throws IOException {
    List<byte[]> bodies = bodies(500, 1);
    bodies.get(3)[20] ^= 1;
    assertThatThrownBy(() -> receive(bodies, outlet("copy", false)))
        .hasMessageContaining("SHA-256");
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void anExistingFileIsReplacedOnlyByForce() throws IOException {
    List<byte[]> bodies = bodies(100, 1);
    try (FileSink sink = new FileSink(outlet("copy", false))) {
      Files.writeString(out.resolve("copy"), "made meanwhile");
      assertThatThrownBy(() -> feed(sink, bodies)).hasMessageContaining("--force");
    }
    assertThatThrownBy(() -> outlet("copy", false).check(false))
        .isInstanceOf(BadInputException.class);
    assertThat(out.resolve("copy")).hasContent("made meanwhile");
    receive(bodies, outlet("copy", true));
    assertThat(out.resolve("copy")).hasBinaryContent(content);
  }

  @Test
  void aFolderKeepsEveryArrivalAndAPipeGetsTheContent() throws IOException {
    List<byte[]> bodies = bodies(100, 1);
    receive(bodies, outlet("", false));
    receive(bodies, outlet("", false));
    assertThat(out.toFile().list()).containsExactlyInAnyOrder("data.bin", "data.bin.1");
    ByteArrayOutputStream pipe = new ByteArrayOutputStream();
    receive(bodies, new Outlet(Path.of("-"), false, pipe));
    assertThat(pipe.toByteArray()).isEqualTo(content);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../up", "/a/b", "..\\..\\up", "..", "", "C:up", ".rc", "a\0\033b", "NUL"})
  void aNameFromTheAirStaysInTheFolder(String name) throws IOException {
    Outlet outlet = new Outlet(Files.createDirectory(out.resolve("in")), false, null);
    try (var spool = outlet.spool()) {
      outlet.save(spool, name);
    }
    assertThat(out.toFile().list()).containsExactly("in");
    assertThat(outlet.path().toFile().list()).singleElement().asString().matches("(?!NUL)\\w+");
  }

  @Test
  void damagedBodiesNeverGiveWrongData() throws IOException {
    List<byte[]> good = bodies(300, 1);
    int saved = 0;
    for (int trial = 0; trial < 200; trial++) {
      List<byte[]> bodies = new ArrayList<>(good);
      byte[] body = Arrays.copyOf(good.get(trial % 9), trial % 7 == 0 ? trial / 3 + 1 : BODY_BYTES);
      body[random.nextInt(Math.min(body.length, 16))] = (byte) random.nextInt();
      bodies.add(1 + random.nextInt(8), body);
      ByteArrayOutputStream pipe = new ByteArrayOutputStream();
      try {
        receive(bodies, new Outlet(Path.of("-"), false, pipe));
        assertThat(pipe.toByteArray()).isEqualTo(content);
        saved++;
      } catch (IOException refused) {
        assertThat(pipe.size()).isZero();
      }
    }
    assertThat(saved).isGreaterThan(100);
  }

  private Outlet outlet(String name, boolean force) {
    return new Outlet(out.resolve(name), force, OutputStream.nullOutputStream());
  }

  private List<byte[]> bodies(int size, int passes) throws IOException {
    content = new byte[size];
    random.nextBytes(content);
    List<byte[]> bodies = new ArrayList<>();
    Path file = Files.write(in.resolve("data.bin"), content);
    try (FileFeed feed = new FileFeed(file, BODY_BYTES, 0.5, passes)) {
      while (!feed.isFinished()) {
        bodies.add(feed.next());
      }
      assertThat(feed.plannedFrames()).hasValue(bodies.size());
    }
    return bodies;
  }

  private static void receive(List<byte[]> bodies, Outlet outlet) throws IOException {
    try (FileSink sink = new FileSink(outlet)) {
      feed(sink, bodies);
    }
  }

  private static void feed(Sink sink, List<byte[]> bodies) throws IOException {
    for (byte[] body : bodies) {
      sink.accept(new LinkFrame(LinkFrame.Type.FILE, 0, 0, body));
    }
    sink.finish();
  }
}
