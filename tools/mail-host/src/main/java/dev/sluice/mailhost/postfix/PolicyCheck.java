package dev.sluice.mailhost.postfix;

import dev.sluice.mail.net.HostPort;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The restriction that asks the node's policy port, and its place among the host's recipient restrictions. */
record PolicyCheck(HostPort port) {
    static final String RESTRICTIONS = "smtpd_recipient_restrictions";

    /** No restriction after one of these sees mail from the internet. */
    private static final Set<String> FINAL = Set.of("permit", "reject", "defer", "permit_auth_destination");

    private static final List<String> OWN_CLIENTS = List.of("permit_mynetworks", "permit_sasl_authenticated");

    String restriction() {
        return "check_policy_service { inet:%s, default_action=DEFER_IF_PERMIT }".formatted(port);
    }

    /** The list with the restriction as late as it can stand and still be reached. All else keeps its place. */
    String addTo(String list, UnaryOperator<String> expand) {
        if (Pattern.compile(Pattern.quote("inet:" + port) + "\\b")
                .matcher(expand.apply(list))
                .find()) {
            return list;
        }
        List<Words.Word> words = Words.located(list);
        int at = 0;
        while (at < words.size() && !isFinal(words, at, expand)) {
            at++;
        }
        String before = list.substring(0, at < words.size() ? words.get(at).start() : list.length());
        String after = list.substring(before.length());
        StringBuilder added = new StringBuilder();
        // The host's own clients need not wait for the node. Letting them pass here must skip no later restriction.
        if (after.isEmpty() || words.get(at).text().equals("permit")) {
            List<String> earlier = Words.ofList(expand.apply(before));
            OWN_CLIENTS.stream()
                    .filter(permit -> !earlier.contains(permit))
                    .forEach(permit -> added.append(permit).append(", "));
        }
        added.append(restriction());
        String start = before.replaceFirst("[,\\s]+$", "");
        return (start.isEmpty() ? "" : start + ", ") + added + (after.isEmpty() ? "" : ", " + after);
    }

    String removeFrom(String list) {
        String quoted = Pattern.quote(restriction());
        return list.replaceFirst("[,\\s]+" + quoted + "|" + quoted + "[,\\s]*", "");
    }

    Config removeFrom(Config config) {
        Config result = config.main().containsKey(RESTRICTIONS)
                ? config.with(RESTRICTIONS, removeFrom(config.raw(RESTRICTIONS)))
                : config;
        for (Service service : config.services().values()) {
            if (service.options().containsKey(RESTRICTIONS)) {
                result = result.with(service.with(RESTRICTIONS, removeFrom(config.raw(service, RESTRICTIONS))));
            }
        }
        return result;
    }

    private static boolean isFinal(List<Words.Word> words, int at, UnaryOperator<String> expand) {
        return (at == 0 || !words.get(at - 1).text().equals("warn_if_reject"))
                && Words.ofList(expand.apply(words.get(at).text())).stream().anyMatch(FINAL::contains);
    }
}
