package io.coopsdr.radio.recording;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.recording.ByteSource.Location;
import io.coopsdr.radio.recording.SampleFormat.Component;
import io.coopsdr.radio.recording.StoredArray.Part;
import io.coopsdr.radio.recording.StoredArray.Values;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sources;

/**
 * Lists the numeric arrays of a level 5 MAT-file, as saved with -v6 or -v7, with those in structs
 * and cells. The library reads the elements' tags; its own reader would load every value.
 */
final class MatFile {
  private static final int HEADER_BYTES = 128;
  private static final Pattern MAGIC = Pattern.compile("(?s)[ -~]{4}.{120}(\0\1IM|\1\0MI)");
  private static final int TAG_BYTES = 8;
  private static final int MAX_DEPTH = 8;
  private static final int MAX_MEMBERS = 1000;
  private static final int MAX_NAME_BYTES = 256;

  /** Of an array's name, its dimensions, or a struct's field names. */
  private static final int MAX_DESCRIPTION_BYTES = 0xFFFF;

  private static final int COMPLEX = 0x800;
  private static final int LOGICAL = 0x200;

  private final ByteOrder order;
  private final List<StoredArray> arrays = new ArrayList<>();
  private int elementsSeen;

  private MatFile(ByteOrder order) {
    this.order = order;
  }

  static boolean recognises(ByteSource source) throws IOException {
    return MAGIC.matcher(source.peekText(HEADER_BYTES)).matches();
  }

  /** Reads through {@code source}, which is at the start of {@code file}. */
  static List<StoredArray> list(Path file, ByteSource source, Consumer<String> warnings)
      throws IOException {
    boolean little = source.peekText(HEADER_BYTES).endsWith("IM");
    MatFile mat = new MatFile(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    source.skip(HEADER_BYTES);
    try {
      while (source.remaining() > 0) {
        mat.readVariable(() -> ByteSource.open(file), source);
      }
    } catch (EOFException e) {
      if (mat.arrays.isEmpty()) {
        throw damaged("it ends before its first array");
      }
      warnings.accept("truncated: it ends inside a variable");
    }
    return mat.arrays;
  }

  private void readVariable(Location file, ByteSource source) throws IOException {
    Mat5Tag tag = tag(source);
    long start = source.position();
    if (tag.getType() == Mat5Type.Compressed) {
      Location inflated =
          () -> ByteSource.unpacking(new InflaterInputStream(file.openAt(start).stream()));
      InputStream packed =
          BoundedInputStream.builder()
              .setInputStream(source.stream())
              .setMaxCount(tag.getNumBytes())
              .setPropagateClose(false)
              .get();
      try (ByteSource inner = ByteSource.unpacking(new InflaterInputStream(packed))) {
        readArray(inflated, inner, tag(inner), null, 0);
      }
    } else {
      readArray(file, source, tag, null, 0);
    }
    skipPast(source, start, tag);
  }

  /** Reads as much of an array as describes it. {@code path} names one that is inside another. */
  private void readArray(
      Location location, ByteSource source, Mat5Tag tag, @Nullable String path, int depth)
      throws IOException {
    if (++elementsSeen > StoredArray.MAX_PER_FILE) {
      throw StoredArray.tooMany();
    } else if (tag.getType() != Mat5Type.Matrix) {
      throw damaged("an array is expected at byte " + source.position());
    } else if (tag.getNumBytes() == 0) {
      return;
    }
    int flags = description(source, Integer.BYTES).getInt();
    Component declared = declared(flags & 0xFF);
    boolean isStruct = (flags & 0xFF) == MatlabType.Structure.id();
    boolean isCell = (flags & 0xFF) == MatlabType.Cell.id();
    if (declared == null ? !(isStruct || isCell) : (flags & LOGICAL) != 0) {
      return;
    }
    List<Long> shape = new ArrayList<>();
    for (ByteBuffer sides = description(source, 0); sides.remaining() >= Integer.BYTES; ) {
      shape.add((long) sides.getInt());
    }
    long elements = StoredArray.elements(shape);
    if (elements < 0 || shape.size() > 32) {
      throw damaged("an array has impossible dimensions");
    }
    String ownName = text(description(source, 0));
    String name = path != null ? path : ownName;
    if (declared != null && !name.isEmpty()) { // MATLAB keeps its objects' data under no name.
      long at = source.position();
      Part imaginary = (flags & COMPLEX) == 0 ? null : part(location, at, 1, elements);
      SampleFormat format = new SampleFormat(declared, order);
      arrays.add(new StoredArray(name, shape, format, part(location, at, 0, elements), imaginary));
    } else if (declared == null && depth < MAX_DEPTH) {
      readMembers(location, source, name, isStruct ? fields(source) : null, elements, depth);
    }
  }

  /** Reads those of a struct with these fields, or else of a cell, unless they are very many. */
  private void readMembers(
      Location location,
      ByteSource source,
      String name,
      @Nullable List<String> fields,
      long elements,
      int depth)
      throws IOException {
    List<String> suffixes = fields != null ? fields : List.of("");
    long members = elements * suffixes.size();
    for (int n = 0; members <= MAX_MEMBERS && n < members; n++) {
      int number = n / suffixes.size() + 1;
      String index = fields == null ? "{" + number + "}" : elements == 1 ? "" : "(" + number + ")";
      Mat5Tag tag = tag(source);
      long start = source.position();
      readArray(location, source, tag, name + index + suffixes.get(n % suffixes.size()), depth + 1);
      skipPast(source, start, tag);
    }
  }

  private List<String> fields(ByteSource source) throws IOException {
    int length = description(source, Integer.BYTES).getInt();
    ByteBuffer names = description(source, 0);
    List<String> fields = new ArrayList<>();
    for (int at = 0;
        length > 0 && length <= names.limit() - at && fields.size() <= MAX_MEMBERS;
        at += length) {
      fields.add("." + text(names.slice(at, length)));
    }
    return fields;
  }

  /** The real values are the element at byte {@code at}, and the imaginary ones follow them. */
  private Part part(Location location, long at, int index, long elements) {
    return () -> {
      ByteSource source = location.openAt(at);
      try {
        Mat5Tag tag = tag(source);
        if (index > 0) {
          skipPast(source, source.position(), tag);
          tag = tag(source);
        }
        Component stored = component(tag.getType().name());
        if (stored == null || tag.getNumElements() != elements) {
          throw damaged("an array's values do not match its dimensions");
        }
        return new Values(source, new SampleFormat(stored, order), stored.bytes);
      } catch (IOException | RuntimeException e) {
        source.close();
        if (e instanceof EOFException) {
          throw damaged(
              "it is cut short before the " + (index > 0 ? "imaginary" : "real") + " values");
        }
        throw e;
      }
    };
  }

  private Mat5Tag tag(ByteSource source) throws IOException {
    if (source.peek(TAG_BYTES).remaining() < TAG_BYTES) {
      throw new EOFException();
    }
    try {
      Mat5Tag tag = Mat5Tag.readTag(Sources.wrapInputStream(source.stream()).order(order));
      if (tag.getNumBytes() >= 0) {
        return tag;
      }
    } catch (IOException | IllegalArgumentException | ArithmeticException e) {
      throw damaged("an element has an unknown type or an impossible size");
    }
    throw damaged("an element claims over 2 GiB");
  }

  private static void skipPast(ByteSource source, long start, Mat5Tag tag) throws IOException {
    long left = start + tag.getNumBytes() + tag.getPadding() - source.position();
    if (left < 0) {
      throw damaged("an element is longer than it claims");
    }
    source.skip(left);
  }

  /** The content of the next element, which is a short one. */
  private ByteBuffer description(ByteSource source, int minBytes) throws IOException {
    Mat5Tag tag = tag(source);
    if (tag.getNumBytes() < minBytes || tag.getNumBytes() > MAX_DESCRIPTION_BYTES) {
      throw damaged("an array's description has " + tag.getNumBytes() + " bytes");
    }
    byte[] bytes = source.stream().readNBytes(tag.getNumBytes());
    if (bytes.length < tag.getNumBytes()) {
      throw new EOFException();
    }
    source.skip(tag.getPadding());
    return ByteBuffer.wrap(bytes).order(order);
  }

  private static String text(ByteBuffer bytes) {
    bytes.limit(Math.min(bytes.limit(), MAX_NAME_BYTES));
    return StandardCharsets.UTF_8.decode(bytes).toString().replaceFirst("(?s)\\p{Cntrl}.*", "");
  }

  /** The numeric classes share their names with the types of storage. */
  private static @Nullable Component declared(int classId) {
    for (MatlabType type : MatlabType.values()) {
      if (type.id() == classId) {
        return component(type.name());
      }
    }
    return null;
  }

  static @Nullable Component component(String type) {
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "double" -> Component.F64;
      case "single" -> Component.F32;
      case "int8" -> Component.I8;
      case "uint8" -> Component.U8;
      case "int16" -> Component.I16;
      case "uint16" -> Component.U16;
      case "int32" -> Component.I32;
      case "uint32" -> Component.U32;
      case "int64", "uint64" -> Component.I64;
      default -> null;
    };
  }

  private static BadInputException damaged(String reason) {
    return new BadInputException("the MAT-file is damaged: " + reason + "; save or copy it again");
  }
}
