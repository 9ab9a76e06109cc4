package dev.sluice.testkit;

import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Puts the service of a {@code @QuarkusTest} in the place of its packaged process in {@link Deployment#shared}. With
 * {@code -Dnative} the binary keeps that place, and the test's own service is one more replica.
 */
public final class InProcess implements QuarkusTestResourceLifecycleManager {
    @Override
    public Map<String, String> start() {
        // As ServiceMain does, which a test does not run.
        System.setProperty("vertx.disableURIValidation", "true");
        Component service = Component.services().stream()
                .filter(each -> Path.of("").toAbsolutePath().endsWith(each.module()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("run the test in its service's folder"));
        Running place = Boolean.getBoolean(Installation.NATIVE)
                ? Deployment.shared("in-process").replica(service, Map.of("SLUICE_CONSUME", "false"))
                : Deployment.shared("in-process").handOver(service);
        Map<String, String> config = new HashMap<>(Map.of(
                "quarkus.http.test-port",
                String.valueOf(place.port()),
                "quarkus.http.test-host",
                "127.0.0.1",
                "quarkus.log.file.enabled",
                "true",
                "quarkus.log.file.path",
                place.child().log().toString()));
        place.environment().forEach((variable, value) -> {
            if (variable.matches("(SLUICE|KAFKA)_.*")) {
                config.put(property(variable), value);
            }
        });
        return config;
    }

    private static String property(String variable) {
        return variable.toLowerCase(Locale.ROOT)
                .replace("_key", "-key")
                .replace("domain_spam", "domain-spam")
                .replace('_', '.');
    }

    /** The servers end with the JVM. */
    @Override
    public void stop() {}
}
