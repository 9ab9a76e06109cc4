package dev.sluice.edge.learn;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.scanner.Scanner;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.LearnSettings;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.message.MailText;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.quarantine.Errand;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Teaches the scanner from people's feedback, within a daily limit, so that one customer cannot poison a shared Bayes store. */
@Singleton
public final class Learning {
    /** Scanners learn from the start of a message. */
    public static final int MOST_BYTES = 512 * 1024;

    private static final String CHECK = "learning";
    private static final Duration LIMIT = Duration.ofSeconds(30);

    private final LearnSettings settings;
    private final Optional<Scanner> scanner;
    private final MeterRegistry metrics;
    private final SelfChecks checks;
    private final Map<Long, Integer> taughtToday = new HashMap<>();
    private LocalDate today = LocalDate.EPOCH;
    private volatile @Nullable String failure;

    Learning(EdgeSettings edge, MeterRegistry metrics, SelfChecks checks) {
        this.settings = edge.learn();
        this.metrics = metrics;
        this.checks = checks;
        this.scanner = edge.scanner()
                .url()
                .filter(url -> settings.teachers() != LearnSettings.Teachers.OFF)
                .map(url -> BadSetting.check("SLUICE_EDGE_SCANNER_URL", () -> Scanner.at(url, Optional.empty())));
        scanner.ifPresent(set -> checks.add(() -> Optional.ofNullable(failure)
                .map(cause -> HealthCheck.degraded(CHECK, cause))
                .orElse(HealthCheck.ok(CHECK, "No lesson has failed."))));
    }

    /** Gives what became of it: {@code taught}, {@code not_allowed} or {@code over_limit}. */
    public String teach(Errand.Lesson lesson, InputStream message) throws IOException {
        if (scanner.isEmpty() || (settings.teachers() == LearnSettings.Teachers.ADMINS && !lesson.byAdmin())) {
            return counted("not_allowed");
        }
        if (!spend(lesson.accountId(), 1)) {
            return counted("over_limit");
        }
        try {
            scanner.get()
                    .learn(
                            RawMessage.of(message.readNBytes(MOST_BYTES)),
                            lesson.spam(),
                            lesson.mailbox(),
                            settings,
                            LIMIT);
            failure = null;
            return counted("taught");
        } catch (IOException e) {
            spend(lesson.accountId(), -1);
            failure = "The last lesson failed: " + MailText.line(e.getMessage(), 300);
            checks.checkSoon();
            counted("failed");
            throw e;
        }
    }

    private synchronized boolean spend(long account, int lessons) {
        LocalDate now = LocalDate.now(ZoneOffset.UTC);
        if (!now.equals(today)) {
            today = now;
            taughtToday.clear();
        }
        return taughtToday.merge(account, lessons, Integer::sum) <= settings.perDay();
    }

    private String counted(String result) {
        metrics.counter("sluice.edge.lessons", "result", result).increment();
        return result;
    }
}
