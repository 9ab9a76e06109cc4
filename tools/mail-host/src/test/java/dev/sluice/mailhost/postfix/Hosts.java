package dev.sluice.mailhost.postfix;

import java.util.Map;

/** Configurations made without Postfix. */
final class Hosts {
    static final Wiring.Choices NO_CHOICES = new Wiring.Choices(null, null, null, null, null, null, false);

    private static final Map<String, String> DEFAULTS = Map.of(
            "mail_version", "3.7.11",
            "cleanup_service_name", "cleanup",
            "lmtp_host_lookup", "dns",
            "smtpd_service_name", "smtpd",
            "message_drop_headers", "bcc, content-length, resent-bcc, return-path");

    private Hosts() {}

    /** A cleanup service, and these lines of master.cf. */
    static Config with(String... services) {
        Config config = new Config(Map.of(), Map.of(), DEFAULTS).with(Service.parse("cleanup unix n - n - 0 cleanup"));
        for (String line : services) {
            config = config.with(Service.parse(line));
        }
        return config;
    }

    static Plan plan(Config config, Wiring.Choices choices) {
        return new Plan(config, Wiring.of(config, choices));
    }
}
