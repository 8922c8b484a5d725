package io.coopsdr.cli.dashboard;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.coopsdr.node.Program;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers one connection's requests: the page's files, {@code /state} and {@code /control}. */
@SuppressWarnings("FutureReturnValueIgnored") // A browser that has gone needs no answer.
final class Routes extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Pattern FILE =
      Pattern.compile("/([A-Za-z]+(?:\\.[a-z]+)*?\\.(html|css|js|svg))");
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private final Gate gate;
  private final History history;
  private final Controls controls;

  Routes(Gate gate, History history, Controls controls) {
    this.gate = gate;
    this.history = history;
    this.controls = controls;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request)
      throws IOException {
    // A client that asks on without reading the answers would make them pile up.
    if (!context.channel().isWritable()) {
      context.close();
      return;
    }
    FullHttpResponse response;
    try {
      response = answer(request);
    } catch (IllegalArgumentException e) {
      response = text(BAD_REQUEST, Program.describe(e));
    }
    context.writeAndFlush(response);
  }

  private FullHttpResponse answer(FullHttpRequest request) throws IOException {
    if (request.decoderResult().isFailure()) {
      FullHttpResponse response = text(BAD_REQUEST, "this is not an HTTP request, or is too long");
      response.headers().set(HttpHeaderNames.CONNECTION, "close");
      return response;
    } else if (!gate.knowsHost(request.headers())) {
      return text(FORBIDDEN, "unknown Host; open the address that coopsdr printed");
    } else if (!gate.knowsOrigin(request.headers())) {
      return text(FORBIDDEN, "pages of other sites may not use the dashboard");
    }
    QueryStringDecoder address = new QueryStringDecoder(request.uri());
    String token = parameter(address, "token", "");
    if (!gate.admits(request.headers(), token)) {
      FullHttpResponse response =
          text(UNAUTHORIZED, "add ?token= and the value of dashboard.token to the address");
      response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
      return response;
    }
    FullHttpResponse response = route(request, address);
    if (!token.isEmpty()) {
      response.headers().set(HttpHeaderNames.SET_COOKIE, gate.passCookie());
    }
    return response;
  }

  private FullHttpResponse route(FullHttpRequest request, QueryStringDecoder address)
      throws IOException {
    String path = address.path();
    HttpMethod allowed = path.equals("/control") ? HttpMethod.POST : HttpMethod.GET;
    if (!request.method().equals(allowed)) {
      FullHttpResponse response = text(METHOD_NOT_ALLOWED, "use " + allowed);
      response.headers().set(HttpHeaderNames.ALLOW, allowed);
      return response;
    }
    return switch (path) {
      case "/control" -> {
        controls.apply(request.content().toString(UTF_8));
        yield text(OK, "done");
      }
      case "/state" -> {
        long after = Long.parseLong(parameter(address, "after", "0"));
        String state = history.addTo(controls.describe(), after).toString();
        yield response(OK, "application/json", state.getBytes(UTF_8));
      }
      default -> file(path.equals("/") ? "/index.html" : path);
    };
  }

  private static FullHttpResponse file(String path) throws IOException {
    Matcher file = FILE.matcher(path);
    if (path.length() < 40 && file.matches()) {
      String folder = path.startsWith("/uPlot.") ? UPLOT : "";
      try (InputStream in = Routes.class.getResourceAsStream(folder + file.group(1))) {
        if (in != null) {
          return response(OK, TYPES.getOrDefault(file.group(2), ""), in.readAllBytes());
        }
      }
    }
    return text(NOT_FOUND, "there is no such page");
  }

  private static String parameter(QueryStringDecoder address, String name, String byDefault) {
    return address.parameters().getOrDefault(name, List.of(byDefault)).get(0);
  }

  private static FullHttpResponse text(HttpResponseStatus status, String line) {
    return response(status, "text/plain", (line + "\n").getBytes(UTF_8));
  }

  private static FullHttpResponse response(HttpResponseStatus status, String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type + "; charset=utf-8")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, "default-src 'self'; frame-ancestors 'none'")
        .set("x-content-type-options", "nosniff");
    return response;
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
