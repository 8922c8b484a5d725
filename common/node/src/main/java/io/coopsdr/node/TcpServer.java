package io.coopsdr.node;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A Netty server with one thread and a bounded number of connections. */
public final class TcpServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 64;

  private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

  /** The thread that serves every connection. */
  public ScheduledExecutorService loop() {
    return loop.next();
  }

  /** Starts to listen, and returns the port. If that fails, the server is closed. */
  public int listen(ServerAccess access, Consumer<SocketChannel> onConnect) throws IOException {
    ChannelGroup connections = new DefaultChannelGroup(loop.next());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    if (connections.size() < MAX_CONNECTIONS) {
                      connections.add(channel);
                      onConnect.accept(channel);
                    } else {
                      var unused = channel.close();
                    }
                  }
                })
            .bind(access.address())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw access.cannotListen(bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  /** Ends every connection and waits for the thread. */
  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
