package io.coopsdr.cli.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;

/** A loopback proxy between a node and the emulator, which a test can stall or cut. */
final class Cable implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final AtomicBoolean cutUpward = new AtomicBoolean();
  private final AtomicBoolean cutDownward = new AtomicBoolean();
  private volatile boolean stalled;

  Cable(IntSupplier emulatorPort) throws IOException {
    threads.execute(
        () -> {
          while (!server.isClosed()) {
            try {
              join(server.accept(), emulatorPort.getAsInt());
            } catch (IOException emulatorAway) {
              unplug();
            }
          }
        });
  }

  private void join(Socket node, int emulatorPort) throws IOException {
    sockets.add(node);
    if (emulatorPort == 0) {
      throw new IOException("no emulator yet");
    }
    Socket emulator = new Socket(InetAddress.getLoopbackAddress(), emulatorPort);
    sockets.add(emulator);
    node.setTcpNoDelay(true);
    emulator.setTcpNoDelay(true);
    threads.execute(() -> pump(node, emulator, cutUpward));
    threads.execute(() -> pump(emulator, node, cutDownward));
  }

  private void pump(Socket from, Socket to, AtomicBoolean cut) {
    byte[] bytes = new byte[1 << 16];
    try (from;
        to) {
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        while (stalled) {
          Thread.sleep(5);
        }
        if (count > 200 && cut.getAndSet(false)) {
          to.getOutputStream().write(bytes, 0, count - 101);
          return;
        }
        to.getOutputStream().write(bytes, 0, count);
      }
    } catch (IOException | InterruptedException otherEndGone) {
      // Both sockets are closed, which is all that the programs should see.
    }
  }

  int port() {
    return server.getLocalPort();
  }

  void setStalled(boolean stalled) {
    this.stalled = stalled;
  }

  /** Breaks the connection in the middle of the next long message in one direction. */
  void cutInMidMessage(boolean towardsEmulator) {
    (towardsEmulator ? cutUpward : cutDownward).set(true);
  }

  /** Breaks the connection now, as the death of a process does. */
  void unplug() {
    for (Socket socket : List.copyOf(sockets)) {
      try (socket) {
        sockets.remove(socket);
      } catch (IOException alreadyBroken) {
        // It is closed either way.
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    unplug();
    threads.shutdownNow();
  }
}
