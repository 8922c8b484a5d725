package io.coopsdr.node.traffic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.phy.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Sends a file with repair symbols. Up to eight blocks are held at a time and take turns, so that a
 * long fade costs each of them a little.
 */
final class FileFeed implements Feed {
  private static final int MAX_INTERLEAVED_BLOCKS = 8;
  private static final int SMALLEST_PROTECTED_BLOCK = 48;

  private final Path path;
  private final RandomAccessFile file;
  private final FileLayout layout;
  private final byte[] trailer;
  private final double repairRatio;
  private final int passes;
  private final int groups;
  private final Queue<Block> turns = new ArrayDeque<>();
  private long groupsLoaded;
  private long repairFrames;

  FileFeed(Path path, int bodyBytes, double repairRatio, int passes) throws IOException {
    this.path = path;
    this.repairRatio = repairRatio;
    this.passes = passes;
    layout = layoutOf(path, bodyBytes);
    groups = (layout.blocks() + MAX_INTERLEAVED_BLOCKS - 1) / MAX_INTERLEAVED_BLOCKS;
    MessageDigest digest = FileLayout.sha256();
    if (Files.copy(path, new DigestOutputStream(OutputStream.nullOutputStream(), digest))
        != layout.contentBytes()) {
      throw new BadInputException(path + " changes while it is read; send a copy of it");
    }
    trailer =
        ByteBuffer.allocate(FileLayout.DIGEST_BYTES + layout.nameBytes())
            .put(digest.digest())
            .put(nameOf(path))
            .array();
    file = new RandomAccessFile(path.toFile(), "r");
  }

  /** The layout of a file, which is refused unless it can be sent. */
  static FileLayout layoutOf(Path path, int bodyBytes) {
    if (!Files.exists(path)) {
      throw new BadInputException(path + ": no such file; check the name of the file to send");
    } else if (!Files.isRegularFile(path)) {
      throw new BadInputException(
          path + " is not a plain file; archive a folder first, or pipe the data into --send -");
    } else if (!Files.isReadable(path)) {
      throw new BadInputException(path + ": permission denied; make the file readable");
    }
    FileLayout layout =
        new FileLayout(
            path.toFile().length(), nameOf(path).length, bodyBytes - FileLayout.HEADER_BYTES);
    if (!layout.fits()) {
      throw new BadInputException(
          "%s is over %d bytes, the limit at this link.frame_bytes; split it, or use --send -"
              .formatted(path, layout.maxContentBytes()));
    }
    return layout;
  }

  static byte[] nameOf(Path path) {
    byte[] name = String.valueOf(path.getFileName()).getBytes(StandardCharsets.UTF_8);
    return Arrays.copyOf(name, Math.min(name.length, FileLayout.MAX_NAME_BYTES));
  }

  @Override
  public LinkFrame.Type type() {
    return LinkFrame.Type.FILE;
  }

  @Override
  public OptionalLong plannedFrames() {
    return OptionalLong.of(
        passes * (layout.symbols() + IntStream.range(0, layout.blocks()).map(this::repairs).sum()));
  }

  private int repairs(int block) {
    return ErasureCode.repairCount(
        layout.dataSymbols(block), SMALLEST_PROTECTED_BLOCK, repairRatio);
  }

  @Override
  public boolean isFinished() {
    return turns.isEmpty() && groupsLoaded == (long) groups * passes;
  }

  @Override
  public byte[] next() throws IOException {
    if (turns.isEmpty()) {
      long group = groupsLoaded % groups;
      int pass = (int) (groupsLoaded++ / groups);
      int end = (int) ((group + 1) * layout.blocks() / groups);
      for (int block = (int) (group * layout.blocks() / groups); block < end; block++) {
        turns.add(new Block(block, pass));
      }
    }
    Block block = turns.remove();
    repairFrames += block.pass > 0 || block.sent >= block.data.size() ? 1 : 0;
    byte[] body = block.next().toBody();
    if (block.sent < block.data.size() + repairs(block.number)) {
      turns.add(block);
    }
    return body;
  }

  private byte[] read(int block, int index) throws IOException {
    byte[] symbol = new byte[layout.symbolBytes()];
    long offset = layout.offset(block, index);
    int content = layout.contentIn(block, index);
    try {
      file.seek(offset);
      file.readFully(symbol, 0, content);
    } catch (EOFException e) {
      throw new IOException(path + " has shrunk while it was being sent; send it again", e);
    }
    if (content < symbol.length) {
      int from = (int) (offset + content - layout.contentBytes());
      int count = Math.min(symbol.length - content, trailer.length - from);
      System.arraycopy(trailer, from, symbol, content, count);
    }
    return symbol;
  }

  @Override
  public void report(ObjectNode status) {
    status.put("frames_repair", repairFrames);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private final class Block {
    private final int number;
    private final int pass;
    private final List<byte[]> data = new ArrayList<>();
    private int sent;

    Block(int number, int pass) throws IOException {
      this.number = number;
      this.pass = pass;
      for (int index = 0; index < layout.dataSymbols(number); index++) {
        data.add(read(number, index));
      }
    }

    FileLayout.Symbol next() {
      int turn = sent++;
      if (turn < data.size()) {
        return new FileLayout.Symbol(layout, number, turn, data.get(turn));
      }
      // Each pass goes on to repair symbols that the last one did not send.
      int repair = (pass * repairs(number) + turn - data.size()) % ErasureCode.MAX_SYMBOLS;
      int index = ErasureCode.MAX_SYMBOLS + repair;
      return new FileLayout.Symbol(layout, number, index, ErasureCode.repair(index, data));
    }
  }
}
