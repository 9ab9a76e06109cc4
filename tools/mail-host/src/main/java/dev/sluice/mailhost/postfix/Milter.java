package dev.sluice.mailhost.postfix;

import dev.sluice.mail.net.HostPort;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The node's milter among the host's own. The host's list ends in a setting that is empty but for the filtered services,
 * so submission and {@code non_smtpd_milters} do without it, and a milter that the admin adds later reaches port 25.
 */
final class Milter {
    static final String LIST = "smtpd_milters";
    static final String SWITCH = "sluice_milter";
    static final String SETTINGS = "sluice_milter_settings";
    private static final Pattern PORT = Pattern.compile("inet:([^,\\s]+)");

    private Milter() {}

    /** A milter that is down or slow lets mail in, for the filter to handle. */
    static String settings(HostPort port) {
        return "{ inet:%s, default_action=accept, protocol=6, connect_timeout=2s, command_timeout=5s, content_timeout=30s }"
                .formatted(port);
    }

    static Optional<HostPort> installed(Config config) {
        Matcher found = PORT.matcher(config.raw(SETTINGS));
        return found.find() ? Optional.of(HostPort.parse(found.group(1))) : Optional.empty();
    }
}
