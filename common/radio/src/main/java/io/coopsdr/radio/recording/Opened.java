package io.coopsdr.radio.recording;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** An open recording, and the type that its bytes suggest if that is not the one in use. */
record Opened(
    List<Path> files,
    SampleReader reader,
    RecordingInfo info,
    Optional<SampleFormat> likelier,
    TimeMarks times) {

  Opened(Path file, SampleReader reader, RecordingInfo info) {
    this(List.of(file), reader, info, Optional.empty(), new TimeMarks());
  }
}
