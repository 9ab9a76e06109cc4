package dev.sluice.edge.filter;

import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Arrival;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The findings for the messages that the milter accepted last. One that is lost only costs a second scan. */
@Singleton
final class MilterFindings {
    private static final int MOST = 2000;

    private final Map<String, Left> byQueueId = Collections.synchronizedMap(new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Left> eldest) {
            return size() > MOST;
        }
    });

    private record Left(String identity, Findings findings) {}

    void leave(Job job) throws IOException {
        Arrival arrival = job.facts().arrival();
        if (!arrival.queueId().isEmpty()) {
            byQueueId.put(arrival.queueId(), new Left(identity(arrival, job.header(), job.message()), job.findings()));
        }
    }

    /** Empty findings, unless the milter saw this very message. */
    Findings take(Arrival arrival, Header header, RawMessage message) throws IOException {
        Left left = byQueueId.remove(arrival.queueId());
        return left != null && left.identity().equals(identity(arrival, header, message))
                ? left.findings()
                : new Findings();
    }

    /** Postfix uses a short queue id again. Between the milter and the filter it adds header fields, and may rewrite addresses. */
    private static String identity(Arrival arrival, Header header, RawMessage message) throws IOException {
        return arrival.client() + " " + Objects.hash(header.subject(), header.values("content-type")) + " "
                + message.bodyDigest();
    }
}
