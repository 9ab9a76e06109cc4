package dev.sluice.outbox;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Carries a request's OpenTelemetry trace through the outbox and Kafka, in a W3C header of each record. */
@Singleton
public class WriteTraces {
    private static final String HEADER = "traceparent";
    private static final TextMapGetter<String> PARENT = new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(String parent) {
            return List.of(HEADER);
        }

        @Override
        public @Nullable String get(@Nullable String parent, String key) {
            return key.equals(HEADER) ? parent : null;
        }
    };

    private final Tracer tracer;

    /** The spans of one batch. They end as failed, unless they are told that it succeeded. */
    static final class Spans implements AutoCloseable {
        private final List<Span> open;
        private StatusCode status = StatusCode.ERROR;

        private Spans(List<Span> open) {
            this.open = open;
        }

        void succeeded() {
            status = StatusCode.UNSET;
        }

        @Override
        public void close() {
            open.forEach(span -> span.setStatus(status).end());
        }
    }

    WriteTraces(Tracer tracer) {
        this.tracer = tracer;
    }

    /** The headers for the records of the current request. There are none unless it is being traced. */
    public static Map<String, String> headers() {
        if (!Span.current().isRecording()) {
            return Map.of();
        }
        Map<String, String> headers = new HashMap<>();
        W3CTraceContextPropagator.getInstance()
                .inject(Context.current(), headers, (ignored, name, value) -> headers.put(name, value));
        return Map.of(HEADER, Objects.requireNonNull(headers.get(HEADER)));
    }

    /** A batch mixes the records of many requests, so each of their traces gets a span for it. */
    Spans start(String name, SpanKind kind, Stream<Headers> records) {
        return new Spans(records.map(headers -> headers.lastHeader(HEADER))
                .filter(header -> header != null && header.value() != null)
                .map(Header::value)
                .map(parent -> new String(parent, US_ASCII))
                .distinct()
                .map(parent -> tracer.spanBuilder(name)
                        .setSpanKind(kind)
                        .setParent(W3CTraceContextPropagator.getInstance().extract(Context.root(), parent, PARENT))
                        .startSpan())
                .toList());
    }
}
