package dev.sluice.guard;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;

/** Follows one connection's requests and answers, to know whose turn it is and what the caller makes us hold. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection.
final class HttpProgress extends ChannelDuplexHandler {
    /** A header of two bytes takes over a hundred once it is parsed, so a limit in bytes is not enough. */
    private static final int MOST_HEADERS = 100;

    /** Requests whose answers the caller has not taken. Vert.x would queue any number. */
    private static final int MOST_PIPELINED = 4;

    private static final int MOST_PIPELINED_IF_TRUSTED = 1024;
    private static final String LATE = """
            {"type":"about:blank","title":"Request Timeout","status":408,\
            "detail":"the request did not arrive whole in time; send it again without pauses"}""";
    private static final byte[] LATE_ANSWER = ("HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n"
                    + "Content-Type: application/problem+json\r\nContent-Length: " + LATE.length() + "\r\n\r\n" + LATE)
            .getBytes(US_ASCII);

    private final Connection connection;
    private final HttpGuard.Times times;

    /** Lines that were read and that the decoder has not passed on: those of an unfinished head or trailer. */
    private int heldLines;

    private int unanswered;
    private boolean inBody;
    private boolean answering;
    private boolean refused;

    HttpProgress(Connection connection, HttpGuard.Times times) {
        this.connection = connection;
        this.times = times;
        connection.allow(times.head());
    }

    /** The part that goes before the decoder. */
    ChannelHandler bytes() {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void handlerAdded(ChannelHandlerContext context) {
                connection.beforeTimeOut(() -> {
                    if (inBody && unanswered == 1 && !answering) {
                        context.writeAndFlush(Unpooled.wrappedBuffer(LATE_ANSWER));
                    }
                });
            }

            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                connection.heard(times.head());
                heldLines += lines((ByteBuf) message);
                context.fireChannelRead(message);
                heldLines = Math.max(0, heldLines);
                if (heldLines > 2 * MOST_HEADERS) {
                    refuse();
                }
            }
        };
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request) {
            begin(request);
        }
        if (refused) {
            ReferenceCountUtil.release(message);
            return;
        }
        if (message instanceof HttpContent part) {
            // A chunk has a line before it and a line end after it.
            heldLines -= lines(part.content()) + 2;
        }
        if (message instanceof LastHttpContent) {
            inBody = false;
            nextTurn();
        }
        context.fireChannelRead(message);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof HttpResponse response) {
            if (response.status().codeClass() == HttpStatusClass.INFORMATIONAL) {
                context.write(message, promise);
                return;
            }
            answering = true;
            nextTurn();
        }
        connection.active();
        if (message instanceof LastHttpContent) {
            context.write(message, promise.unvoid().addListener(sent -> answered()));
        } else {
            context.write(message, promise);
        }
    }

    private void begin(HttpRequest request) {
        heldLines -= request.headers().size() + 2;
        unanswered++;
        inBody = true;
        connection.allow(times.body());
        if (request.headers().size() > MOST_HEADERS
                || unanswered > (connection.isTrusted() ? MOST_PIPELINED_IF_TRUSTED : MOST_PIPELINED)) {
            refuse();
        }
    }

    private void answered() {
        unanswered--;
        // With requests pipelined, the next answer may be written already.
        answering = unanswered > 0;
        nextTurn();
    }

    /** While a body arrives its deadline stands, even if the request was refused early. */
    private void nextTurn() {
        if (inBody) {
            return;
        }
        if (unanswered <= 0) {
            connection.idle(times.idle());
        } else if (answering) {
            connection.allow(times.body());
        } else {
            connection.serving();
        }
    }

    private void refuse() {
        refused = true;
        connection.cut(Cause.EXCESS);
    }

    private static int lines(ByteBuf bytes) {
        int lines = 0;
        int end = bytes.writerIndex();
        for (int at = bytes.indexOf(bytes.readerIndex(), end, (byte) '\n');
                at >= 0;
                at = at + 1 < end ? bytes.indexOf(at + 1, end, (byte) '\n') : -1) {
            lines++;
        }
        return lines;
    }
}
