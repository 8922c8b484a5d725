package io.coopsdr.node.internal.net;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A Linux TUN device, read and written without waiting. Only its file descriptor is kept, so it may
 * be renamed or moved to another network namespace. One that was made here ends with this process.
 */
final class TunDevice implements AutoCloseable {
  private static final int MAX_PACKET_BYTES = 65_535;

  // From fcntl.h, if_tun.h and errno.h, as x86, ARM and RISC-V have them.
  private static final int O_RDWR_NONBLOCK_CLOEXEC = 0x2 | 0x800 | 0x80000;
  private static final long TUNSETIFF = 0x400454ca;
  private static final short IFF_TUN_NO_PI = 0x0001 | 0x1000;
  private static final int IFREQ_BYTES = 40;
  private static final int IFREQ_FLAGS_OFFSET = 16;
  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  private static final int EINTR = 4;
  private static final int EIO = 5;
  private static final int EAGAIN = 11;
  private static final int EACCES = 13;
  private static final int EBUSY = 16;
  private static final int ENODEV = 19;
  private static final int EINVAL = 22;

  private static final String WITHOUT_TUN = "; --tcp-in and --tcp-out need no privilege or device";

  private final LibC libc;
  private final int descriptor;
  private final Memory buffer = new Memory(MAX_PACKET_BYTES);

  /** The calls of the C library. */
  interface LibC extends Library {
    int open(String path, int flags);

    int ioctl(int descriptor, NativeLong request, Object... arguments);

    NativeLong read(int descriptor, Pointer buffer, NativeLong count);

    NativeLong write(int descriptor, byte[] buffer, NativeLong count);

    int close(int descriptor);

    String strerror(int errno);
  }

  /** What the kernel did with a packet. */
  enum Outcome {
    TAKEN,
    DEVICE_DOWN,
    REFUSED
  }

  private TunDevice(LibC libc, int descriptor) {
    this.libc = libc;
    this.descriptor = descriptor;
  }

  /** Attaches to the device of this name, which is made if it is missing. */
  static TunDevice open(String name) {
    checkSystem(System.getProperty("os.name"));
    LibC libc = Native.load(Platform.C_LIBRARY_NAME, LibC.class);
    int descriptor = libc.open("/dev/net/tun", O_RDWR_NONBLOCK_CLOEXEC);
    if (descriptor < 0) {
      throw refusal(name, Native.getLastError(), libc);
    }
    try (Memory request = new Memory(IFREQ_BYTES)) {
      byte[] letters = name.getBytes(StandardCharsets.US_ASCII);
      request.clear();
      request.write(0, letters, 0, letters.length);
      request.setShort(IFREQ_FLAGS_OFFSET, IFF_TUN_NO_PI);
      if (libc.ioctl(descriptor, new NativeLong(TUNSETIFF), request) < 0) {
        int errno = Native.getLastError();
        libc.close(descriptor);
        throw refusal(name, errno, libc);
      }
    }
    return new TunDevice(libc, descriptor);
  }

  static void checkSystem(String system) {
    if (!system.equals("Linux")) {
      throw new BadInputException("TUN devices need Linux, and this is " + system + WITHOUT_TUN);
    }
  }

  private static BadInputException refusal(String name, int errno, LibC libc) {
    String cure =
        switch (errno) {
          case EPERM ->
              "run as root or with CAP_NET_ADMIN, or have the device made first with"
                  + " 'sudo ip tuntap add dev %s mode tun user $USER'".formatted(name)
                  + WITHOUT_TUN;
          case EACCES ->
              "run as root, or let this user read and write /dev/net/tun and have the device made"
                  + " first with 'sudo ip tuntap add dev %s mode tun user $USER'".formatted(name)
                  + WITHOUT_TUN;
          case ENOENT, ENODEV ->
              "there is no /dev/net/tun, so run 'sudo modprobe tun', or give the container"
                  + " '--device /dev/net/tun --cap-add NET_ADMIN'"
                  + WITHOUT_TUN;
          case EBUSY -> "another program has it; stop that, or choose another name";
          case EINVAL -> "a device of another kind has that name; choose another";
          default -> "check the kernel's log" + WITHOUT_TUN;
        };
    return new BadInputException(
        "cannot open the TUN device %s (%s): %s".formatted(name, libc.strerror(errno), cure));
  }

  /**
   * The next packet that the kernel has routed here, or null if none waits.
   *
   * @throws IOException if the device has been removed
   */
  byte @Nullable [] read() throws IOException {
    int length = libc.read(descriptor, buffer, new NativeLong(MAX_PACKET_BYTES)).intValue();
    if (length >= 0) {
      return length == 0 ? null : buffer.getByteArray(0, length);
    }
    int errno = Native.getLastError();
    if (errno == EAGAIN || errno == EINTR) {
      return null;
    }
    throw new IOException(libc.strerror(errno));
  }

  Outcome write(byte[] packet) {
    if (libc.write(descriptor, packet, new NativeLong(packet.length)).intValue() >= 0) {
      return Outcome.TAKEN;
    }
    return Native.getLastError() == EIO ? Outcome.DEVICE_DOWN : Outcome.REFUSED;
  }

  @Override
  public void close() {
    libc.close(descriptor);
    buffer.close();
  }
}
