package dev.sluice.mailhost.postfix;

import static java.util.Objects.requireNonNull;

import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.smtp.NextHop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a host's configuration must become, and what is at risk until it does. {@code install} writes the first,
 * {@code check} prints the second, and the shipped snippets are the plan for a new Postfix. A plan for its own result
 * changes nothing.
 */
final class Plan {
    static final List<String> OWN_HEADERS =
            List.of("x-sluice-action", "x-sluice-possible-spam", "x-sluice-recipient", "x-sluice-result");

    /** Takes ORCPT out of a RCPT command, and spoils one that has it twice. Postfix then writes its own. */
    private static final String ORCPT_FILTER = "regexp:{"
            + " {/^[[:space:]]*RCPT.*[[:space:]]ORCPT.*[[:space:]]ORCPT/ RCPT},"
            + " {/^([[:space:]]*RCPT.*)[[:space:]]ORCPT[^[:space:]]*(.*)$$/ $$1$$2} }";

    private static final String CONTENT_FILTER = "content_filter";
    private static final String OVERRIDES = "receive_override_options";
    private static final String NO_MAPPINGS = "no_address_mappings";

    private final Wiring wiring;
    private final Set<String> risks = new LinkedHashSet<>();
    private final Map<String, String> notes = new LinkedHashMap<>();
    private Config config;

    Plan(Config host, Wiring wiring) {
        this.wiring = wiring;
        this.config = host;
        wiring.requireRoom(host);
        if (wiring.replaceFilter()) {
            wiring.inbound().stream()
                    .map(service -> Wiring.otherFilter(host, service))
                    .filter(other -> !other.isEmpty())
                    .forEach(this::retire);
        }
        addTransport();
        addReturnPorts();
        for (Service service : wiring.inbound()) {
            filter(service.key());
            distrustOrcpt(service.key());
            keepSender(service.key());
            if (wiring.policy() != null) {
                askPolicyPort(service.key(), new PolicyCheck(wiring.policy()));
            }
            if (wiring.milter() != null) {
                askMilter(service.key(), wiring.milter());
            }
        }
        otherWaysIn().forEach(this::expandAliases);
        dropForgedHeaders();
    }

    Config result() {
        return config;
    }

    List<String> risks() {
        return List.copyOf(risks);
    }

    /** What may be right as it is, and so is left to the admin, each with its fix. */
    Map<String, String> notes() {
        return notes;
    }

    /** Empties each setting that names the replaced filter, so that no mail waits for it once it is stopped. */
    private void retire(String other) {
        Config before = config;
        for (Service service : before.services().values()) {
            if (before.value(service, CONTENT_FILTER).equals(other)) {
                config = service.options().containsKey(CONTENT_FILTER)
                        ? config.with(service.with(CONTENT_FILTER, ""))
                        : config.with(CONTENT_FILTER, "");
            }
        }
    }

    private void addTransport() {
        String chroot = Stream.concat(config.running("lmtp"), config.running("smtp"))
                .map(Service::chroot)
                .findFirst()
                .orElse("n");
        String stalls = "mail can stall or change on its way to the filter";
        own(SluiceServices.TRANSPORT + " unix - - " + chroot + " - - lmtp", SluiceServices.transport("lmtp"), stalls);
        findFilterByName();
        config.service(SluiceServices.OLD_TRANSPORT, "unix")
                .ifPresent(old -> pin(old.key(), SluiceServices.transport("smtp"), stalls));
        setIfAbsent(SluiceServices.TRANSPORT + "_destination_recipient_limit", "1000");
        setIfAbsent(SluiceServices.TRANSPORT + "_destination_concurrency_limit", "10");
        setIfAbsent(SluiceServices.TRANSPORT + "_destination_rate_delay", "0s");
        setIfAbsent(SluiceServices.TRANSPORT + "_transport_rate_delay", "0s");
    }

    private void findFilterByName() {
        Service transport = service(SluiceServices.TRANSPORT + "/unix");
        if (wiring.filterHasAName()
                && !config.value(transport, "lmtp_host_lookup").contains("native")
                && !config.value(transport, "lmtp_dns_support_level").equals("disabled")) {
            pin(
                    transport.key(),
                    Map.of("lmtp_host_lookup", "native"),
                    "mail waits if the filter's name is in /etc/hosts and not in DNS");
        }
    }

    private void addReturnPorts() {
        List<Service> installed =
                config.running("smtpd").filter(Wiring::isReturnPort).toList();
        setIfAbsent(NextHop.NETWORKS, firstNetworks(installed));
        admitFilter();
        config = config.with(
                "sluice_banner",
                "$myhostname ESMTP " + NextHop.SECOND_PORT
                        + wiring.backExpanded().port());
        for (Service old : installed) {
            if (!old.name().equals(wiring.back().toString())
                    && !old.name().equals(wiring.backExpanded().toString())) {
                config = config.without(old);
            }
        }
        Service inbound = wiring.inbound().get(0);
        String refuses = "filtered mail can be refused, changed or doubled on its way back";
        String listener = " inet n - " + inbound.chroot() + " - - smtpd";
        own(wiring.back() + listener, SluiceServices.returnPort(), refuses);
        own(wiring.backExpanded() + listener, SluiceServices.expandedReturnPort(), refuses);
        String cleanup = " unix n - " + cleanupOf(inbound).map(Service::chroot).orElse("n") + " - 0 cleanup";
        own(SluiceServices.CLEANUP + cleanup, SluiceServices.cleanup(), refuses);
        own(SluiceServices.EXPANDED_CLEANUP + cleanup, SluiceServices.expandedCleanup(), refuses);
    }

    /** Who may use the return ports: as an earlier installation had it, else this host. */
    private static String firstNetworks(List<Service> installed) {
        return installed.stream()
                .map(service -> service.options().getOrDefault("mynetworks", "$sluice_networks"))
                .filter(networks -> !networks.contains("sluice_networks") && !networks.equals("127.0.0.0/8"))
                .findFirst()
                .orElse("127.0.0.0/8, [::1]/128");
    }

    /**
     * An earlier filter's address stays, since queued mail still goes there. No risk is named: behind NAT the node
     * connects from another address, so {@code check} has the node itself try the ports.
     */
    private void admitFilter() {
        List<String> networks = Words.ofList(config.raw(NextHop.NETWORKS));
        List<String> missing = wiring.filterAddresses().stream()
                .filter(address -> !Wiring.isLoopback(address) && !networks.contains(address))
                .toList();
        if (!missing.isEmpty()) {
            config = config.with(NextHop.NETWORKS, withAll(networks, missing, ", "));
        }
    }

    private void filter(String key) {
        boolean old = config.value(service(key), CONTENT_FILTER).startsWith(SluiceServices.OLD_TRANSPORT + ":");
        pin(
                key,
                Map.of(CONTENT_FILTER, wiring.contentFilter()),
                old ? "each recipient costs a scan, and always_bcc gets a copy for each" : "its mail is not filtered");
        mapAddresses(key, "aliases are expanded after the filter, so their targets' policies are bypassed");
    }

    private List<Service> otherWaysIn() {
        List<String> inbound = wiring.inbound().stream().map(Service::key).toList();
        return Stream.of("smtpd", "pickup", "qmqpd")
                .flatMap(config::running)
                .filter(service -> !inbound.contains(service.key()) && !Wiring.isReturnPort(service))
                .toList();
    }

    /** A setup for Amavis leaves aliases to its return port. Without the filter, nothing expands them. */
    private void expandAliases(Service service) {
        String filter = config.value(service, CONTENT_FILTER);
        boolean expandedOnReturn = filter.startsWith(SluiceServices.OLD_TRANSPORT + ":")
                || !config.value(service, "smtpd_proxy_filter").isEmpty();
        if (!Wiring.otherFilter(config, service).isEmpty()) {
            notes.put(
                    "%s sends its mail to another content filter, %s".formatted(service.key(), filter),
                    "keep that filter running, or give the service an empty content_filter and run install again");
        } else if (mayTakeBackExpandedMail(service)) {
            notes.put(
                    "%s has %s, which is right only for mail that another filter gives back"
                            .formatted(service.key(), NO_MAPPINGS),
                    "if other mail comes in there, take that word out of its " + OVERRIDES);
        } else if (!expandedOnReturn) {
            mapAddresses(service.key(), "nothing expands the aliases of its mail, so mail to them bounces");
        }
    }

    /** Such a service turns the mappings off itself, so that they do not run twice. */
    private boolean mayTakeBackExpandedMail(Service service) {
        boolean filterRemains = otherWaysIn().stream()
                .anyMatch(other -> !Wiring.otherFilter(config, other).isEmpty());
        return service.options().containsKey(OVERRIDES)
                && Words.ofList(config.value(service, OVERRIDES)).contains(NO_MAPPINGS)
                && (service.command().equals("pickup")
                        ? filterRemains
                        : Wiring.isLoopback(service.name().replaceFirst(":[^:]*$", "")));
    }

    private void mapAddresses(String key, String risk) {
        List<String> overrides = new ArrayList<>(Words.ofList(config.value(service(key), OVERRIDES)));
        if (overrides.removeIf(NO_MAPPINGS::equals)) {
            pin(key, Map.of(OVERRIDES, String.join(",", overrides)), risk);
        }
    }

    private void distrustOrcpt(String key) {
        String risk = "a sender's ORCPT can get round a mailing list's policy";
        String hostsOwn = config.raw(service(key), "smtpd_command_filter");
        boolean hasInlineTables = !config.raw("mail_version").matches("(2\\.|3\\.[0-6]\\b).*");
        if (hasInlineTables && (hostsOwn.isEmpty() || hostsOwn.equals("$sluice_orcpt_filter"))) {
            config = config.with("sluice_orcpt_filter", ORCPT_FILTER);
            pin(key, Map.of("smtpd_command_filter", "$sluice_orcpt_filter"), risk);
        } else {
            // Postfix takes one command filter. With no DSN on offer it refuses ORCPT.
            List<String> keywords = Words.ofList(config.value(service(key), "smtpd_discard_ehlo_keywords"));
            pin(
                    key,
                    Map.of("smtpd_discard_ehlo_keywords", withAll(keywords, List.of("dsn", "silent-discard"), ",")),
                    risk);
        }
    }

    /** Lists and SPF need the sender as it came. Rewriting it, as for SRS, is left to the return ports. */
    private void keepSender(String key) {
        Service cleanup = cleanupOf(service(key)).orElse(null);
        if (cleanup != null && !config.value(cleanup, "sender_canonical_maps").isEmpty()) {
            List<String> fields = new ArrayList<>(cleanup.fields());
            fields.set(0, "sluice-inbound-" + cleanup.name());
            config = config.with(
                    new Service(fields, cleanup.options(), cleanup.arguments()).with("sender_canonical_maps", ""));
            pin(key, Map.of("cleanup_service_name", fields.get(0)), "the filter sees a rewritten sender");
        }
    }

    private void askPolicyPort(String key, PolicyCheck check) {
        Service service = service(key);
        String list = config.raw(service, PolicyCheck.RESTRICTIONS);
        String wanted = check.addTo(list, text -> config.expanded(service, text));
        if (!wanted.equals(list)) {
            risks.add(key + " does not ask the policy port");
            config = service.options().containsKey(PolicyCheck.RESTRICTIONS)
                    ? config.with(service.with(PolicyCheck.RESTRICTIONS, wanted))
                    : config.with(PolicyCheck.RESTRICTIONS, wanted);
        }
    }

    /** Last, so that the scan sees what the host's own milters found, such as a DKIM result. */
    private void askMilter(String key, HostPort port) {
        String risk = "it does not ask the milter";
        config = config.with(Milter.SWITCH, "").with(Milter.SETTINGS, Milter.settings(port));
        pin(key, Map.of(Milter.SWITCH, "$" + Milter.SETTINGS), risk);
        Service service = service(key);
        List<String> milters = Words.ofList(config.raw(service, Milter.LIST));
        if (!milters.contains("$" + Milter.SWITCH)) {
            risks.add("%s has %s=%s: %s".formatted(key, Milter.LIST, config.raw(service, Milter.LIST), risk));
            String wanted = withAll(milters, List.of("$" + Milter.SWITCH), ",");
            config = service.options().containsKey(Milter.LIST)
                    ? config.with(service.with(Milter.LIST, wanted))
                    : config.with(Milter.LIST, wanted);
        }
    }

    private void dropForgedHeaders() {
        String name = "message_drop_headers";
        String risk = "a sender's own X-Sluice-Action reaches Sieve from a port that is not filtered";
        List<String> dropped = Words.ofList(config.raw(name));
        if (!dropped.containsAll(OWN_HEADERS)) {
            risks.add("main.cf's " + name + " lacks Sluice's headers: " + risk);
            config = config.with(name, withAll(dropped, OWN_HEADERS, ", "));
        }
        config.running("cleanup")
                .filter(cleanup -> cleanup.options().containsKey(name))
                .filter(cleanup -> !List.of(SluiceServices.CLEANUP, SluiceServices.EXPANDED_CLEANUP)
                        .contains(cleanup.name()))
                .forEach(cleanup -> pin(
                        cleanup.key(),
                        Map.of(name, withAll(Words.ofList(config.value(cleanup, name)), OWN_HEADERS, ",")),
                        risk));
        config.running("local")
                .filter(local -> !local.options().containsKey("cleanup_service_name"))
                .forEach(local -> pin(
                        local.key(),
                        Map.of("cleanup_service_name", SluiceServices.CLEANUP),
                        "mail that /etc/aliases or .forward sends on loses Sluice's headers"));
    }

    /** Adds a service. One that is there keeps its fields and its further options, which the admin may have tuned. */
    private void own(String entry, Map<String, String> options, String risk) {
        Service wanted = Service.parse(entry);
        if (config.services().containsKey(wanted.key())) {
            pin(wanted.key(), options, risk);
        } else {
            risks.add("master.cf has no service " + wanted.key());
            config = config.with(wanted.with(options));
        }
    }

    private void pin(String key, Map<String, String> options, String risk) {
        Service service = service(key);
        String differing = options.entrySet().stream()
                .filter(option ->
                        !config.value(service, option.getKey()).equals(config.expanded(service, option.getValue())))
                .map(option -> option.getKey() + "=" + config.raw(service, option.getKey()))
                .collect(Collectors.joining(", "));
        if (!differing.isEmpty()) {
            risks.add("%s has %s: %s".formatted(key, differing, risk));
        }
        config = config.with(service.with(options));
    }

    private void setIfAbsent(String name, String value) {
        if (!config.main().containsKey(name)) {
            risks.add("main.cf has no " + name);
            config = config.with(name, value);
        }
    }

    private Optional<Service> cleanupOf(Service smtpd) {
        return config.service(config.value(smtpd, "cleanup_service_name"), "unix");
    }

    private Service service(String key) {
        return requireNonNull(config.services().get(key));
    }

    private static String withAll(List<String> words, List<String> more, String separator) {
        return Stream.concat(words.stream(), more.stream()).distinct().collect(Collectors.joining(separator));
    }
}
