package io.coopsdr.radio.recording;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** Everything that one recording holds open. */
final class OpenFiles implements Closeable {
  private final List<Closeable> all = new ArrayList<>();

  <T extends Closeable> T keep(T open) {
    all.add(open);
    return open;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(all.toArray(Closeable[]::new));
  }
}
