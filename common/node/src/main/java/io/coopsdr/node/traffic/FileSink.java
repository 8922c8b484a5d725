package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.radio.OutputFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a file. A block's symbols are kept on disk in the block's own place, in their order of
 * arrival, until there are enough to decode, so memory holds only their indices.
 */
final class FileSink implements Sink {
  private final Outlet outlet;
  private final OutputFile spool;
  private final MessageDigest digest = FileLayout.sha256();
  private final Map<Integer, byte[]> storedIndices = new HashMap<>();
  private final BitSet decoded = new BitSet();
  private @Nullable FileLayout layout;
  private long symbolsStored;
  private int blocksHashed;
  private String savedAs = "";
  private String sha256 = "";

  FileSink(Outlet outlet) throws IOException {
    this.outlet = outlet;
    spool = outlet.spool();
  }

  @Override
  public void accept(LinkFrame frame) throws IOException {
    FileLayout.Symbol symbol = FileLayout.Symbol.parse(frame.body()).orElse(null);
    if (frame.type() != LinkFrame.Type.FILE || symbol == null) {
      return;
    }
    if (layout == null) {
      layout = symbol.layout();
    }
    if (layout.equals(symbol.layout()) && !decoded.get(symbol.block())) {
      store(symbol.layout(), symbol);
    }
  }

  private void store(FileLayout layout, FileLayout.Symbol symbol) throws IOException {
    int block = symbol.block();
    byte[] before = storedIndices.getOrDefault(block, new byte[0]);
    if (IntStream.range(0, before.length).anyMatch(n -> before[n] == (byte) symbol.index())) {
      return;
    }
    write(symbol.bytes(), layout.offset(block, before.length));
    byte[] indices = Arrays.copyOf(before, before.length + 1);
    indices[before.length] = (byte) symbol.index();
    storedIndices.put(block, indices);
    symbolsStored++;
    if (indices.length == layout.dataSymbols(block)) {
      decode(layout, block, indices);
      hashDecodedBlocks(layout);
      if (blocksHashed == layout.blocks()) {
        save(layout);
      }
    }
  }

  private void decode(FileLayout layout, int block, byte[] indices) throws IOException {
    Map<Integer, byte[]> symbols = new HashMap<>();
    for (int n = 0; n < indices.length; n++) {
      symbols.put(indices[n] & 255, read(layout.offset(block, n), layout.symbolBytes()));
    }
    byte[][] data = ErasureCode.decode(indices.length, symbols);
    for (int n = 0; n < data.length; n++) {
      write(data[n], layout.offset(block, n));
    }
    storedIndices.remove(block);
    decoded.set(block);
  }

  private void hashDecodedBlocks(FileLayout layout) throws IOException {
    for (; decoded.get(blocksHashed); blocksHashed++) {
      long start = layout.offset(blocksHashed, 0);
      long end = Math.min(layout.offset(blocksHashed + 1, 0), layout.contentBytes());
      digest.update(read(start, (int) Math.max(0, end - start)));
    }
  }

  private void save(FileLayout layout) throws IOException {
    byte[] sent = read(layout.contentBytes(), FileLayout.DIGEST_BYTES);
    if (!MessageDigest.isEqual(sent, digest.digest())) {
      throw new LostDataException(
          "the file's SHA-256 is wrong, so it was not saved; if it changed while it was being"
              + " sent, send it again");
    }
    byte[] name = read(layout.contentBytes() + FileLayout.DIGEST_BYTES, layout.nameBytes());
    spool.channel().truncate(layout.contentBytes());
    savedAs = outlet.save(spool, new String(name, StandardCharsets.UTF_8));
    sha256 = HexFormat.of().formatHex(sent);
  }

  private void write(byte[] bytes, long offset) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    try {
      while (buffer.hasRemaining()) {
        spool.channel().write(buffer, offset + buffer.position());
      }
    } catch (IOException e) {
      throw outlet.cannotWrite(e);
    }
  }

  private byte[] read(long offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (spool.channel().read(buffer, offset + buffer.position()) < 0) {
        throw new EOFException("another program has shortened the unfinished output file");
      }
    }
    return buffer.array();
  }

  @Override
  public boolean isComplete() {
    return !sha256.isEmpty();
  }

  @Override
  public long bytesDelivered() {
    return isComplete() && layout != null ? layout.contentBytes() : 0;
  }

  @Override
  public void finish() throws IOException {
    if (layout == null) {
      throw new LostDataException("all of the file is missing");
    } else if (!isComplete()) {
      throw new LostDataException(
          ("the file is incomplete and was not saved: %d of %d bytes are missing, which %d more"
                  + " frames would have repaired; raise source.repair or source.passes")
              .formatted(
                  missingBytes(layout), layout.contentBytes(), layout.symbols() - symbolsStored));
    }
  }

  private long missingBytes(FileLayout layout) {
    long missing = 0;
    for (int block = 0; block < layout.blocks(); block++) {
      if (!decoded.get(block)) {
        for (int index = 0; index < layout.dataSymbols(block); index++) {
          missing += layout.contentIn(block, index);
        }
        for (byte index : storedIndices.getOrDefault(block, new byte[0])) {
          missing -= index >= 0 ? layout.contentIn(block, index) : 0;
        }
      }
    }
    return missing;
  }

  @Override
  public void report(ObjectNode status) {
    if (layout != null) {
      ObjectNode file = status.putObject("file");
      file.put("bytes", layout.contentBytes()).put("complete", isComplete());
      file.put("frames_needed", layout.symbols()).put("frames_stored", symbolsStored);
      if (isComplete()) {
        file.put("sha256", sha256).put("saved_as", savedAs);
      }
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
