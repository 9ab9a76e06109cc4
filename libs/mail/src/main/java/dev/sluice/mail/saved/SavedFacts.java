package dev.sluice.mail.saved;

import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.message.AuthenticationResults;
import dev.sluice.mail.message.Checks;
import dev.sluice.mail.message.Header;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the header of a message that was delivered and saved says of its arrival. The filter never believes these fields.
 *
 * @param clientIp empty if the header names none
 * @param recipients from Delivered-To, To and Cc, in that order
 */
public record SavedFacts(
        String sender,
        String headerFrom,
        String clientIp,
        @Nullable BigDecimal score,
        Checks checks,
        List<String> recipients) {
    /** Rspamd marks spam from 6, and 6 times this is just above the 5.6 at which the default tolerance does. */
    public static final BigDecimal RSPAMD_SCALE = new BigDecimal("0.94");

    private static final int MOST_RECIPIENTS = 20;
    private static final Pattern IP = Pattern.compile("(?i)(?<!helo[= ])[\\[(](?:IPv6:)?([0-9a-f.:]{3,45})[])]");
    private static final Pattern ADDRESS = Pattern.compile("(?<![^\\s<>,;:()])[^\\s<>,;:()@]++@[^\\s<>,;:()@]++");
    private static final List<IpPattern> PRIVATE = Stream.of(
                    "127.0.0.0/8", "::1", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7", "fe80::/10")
            .map(IpPattern::parse)
            .toList();

    /** Takes all Authentication-Results of {@code authservId}, or by default of the host that wrote the topmost. */
    public static SavedFacts read(
            Header header, String mboxSender, Optional<String> authservId, BigDecimal rspamdScale) {
        List<String> results = header.values("authentication-results");
        return new SavedFacts(
                header.values("return-path").stream()
                        .findFirst()
                        .orElse(mboxSender)
                        .replaceAll("^<|>$", ""),
                header.from(),
                client(header),
                SavedScore.of(header, rspamdScale).orElse(null),
                authservId
                        .or(() -> AuthenticationResults.topmostId(results))
                        .map(id -> AuthenticationResults.read(results, id))
                        .orElse(Checks.UNKNOWN),
                Stream.of("delivered-to", "to", "cc")
                        .flatMap(name -> header.values(name).stream())
                        .flatMap(value -> ADDRESS.matcher(value.replaceAll("\"[^\"]*+\"", " "))
                                .results())
                        .map(MatchResult::group)
                        .distinct()
                        .limit(MOST_RECIPIENTS)
                        .toList());
    }

    /** The newest hop from outside. Hops between a host's own filters and servers come after it. */
    private static String client(Header header) {
        return header.values("received").stream()
                .filter(hop -> hop.regionMatches(true, 0, "from ", 0, "from ".length()))
                // The client chooses its HELO name, which stands first and can look like an address.
                .flatMap(hop -> IP
                        .matcher(hop.split("(?i)\\sby\\s", 2)[0])
                        .results()
                        .flatMap(found -> IpPattern.ofClient(found.group(1)).stream())
                        .reduce((helo, real) -> real)
                        .stream())
                .filter(ip -> PRIVATE.stream().noneMatch(network -> network.contains(ip)))
                .findFirst()
                .map(IpPattern::canonical)
                .orElse("");
    }
}
