package dev.sluice.mailhost.postfix;

import dev.sluice.events.InvalidValue;
import dev.sluice.mail.net.HostPort;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where mail enters, and the ports between Postfix and the edge node.
 *
 * @param inbound the {@code smtpd} services whose mail is filtered
 * @param back the return port, which expands aliases
 * @param backExpanded the return port for mail whose aliases are expanded already
 * @param replaceFilter whether another content filter of the inbound services gives way
 */
record Wiring(
        List<Service> inbound,
        HostPort filter,
        HostPort back,
        HostPort backExpanded,
        @Nullable HostPort policy,
        @Nullable HostPort milter,
        boolean replaceFilter) {
    private static final Pattern OUR_FILTER =
            Pattern.compile("sluice(?:-lmtp)?:(?:inet:)?\\[?(?:ipv6:)?([^\\[\\]]+?)]?:([0-9]{1,5})");
    private static final Pattern HOST = Pattern.compile("[A-Za-z0-9.-]+|\\[[0-9A-Fa-f:.]+]");

    /** What the admin asked for. What is absent stays as it is installed, or is the default. */
    record Choices(
            @Nullable String service,
            @Nullable HostPort filter,
            @Nullable HostPort back,
            @Nullable Integer expandedPort,
            @Nullable HostPort policy,
            @Nullable HostPort milter,
            boolean replaceFilter) {}

    Wiring {
        Stream.of(filter, back, policy, milter).filter(Objects::nonNull).forEach(address -> {
            if (!HOST.matcher(address.host()).matches()) {
                throw new InvalidValue("%s does not start with a host name or an address such as 127.0.0.1 or [::1]"
                        .formatted(address));
            }
        });
    }

    static Wiring of(Config config, Choices choices) {
        List<Service> inbound = inbound(config, choices.service());
        HostPort filter = Optional.ofNullable(choices.filter())
                .or(() -> inbound.stream()
                        .flatMap(service -> installedFilter(config, service).stream())
                        .findFirst())
                .orElse(new HostPort("127.0.0.1", 10025));
        HostPort back = Optional.ofNullable(choices.back())
                .or(() -> installedPort(config, SluiceServices.CLEANUP))
                .orElse(new HostPort("127.0.0.1", 10026));
        int expandedPort = Optional.ofNullable(choices.expandedPort())
                .or(() -> installedPort(config, SluiceServices.EXPANDED_CLEANUP)
                        .map(HostPort::port)
                        .filter(port -> port != back.port()))
                .orElse(back.port() + 1);
        return new Wiring(
                inbound,
                filter,
                back,
                HostPort.parse(back.host() + ":" + expandedPort),
                choices.policy(),
                Optional.ofNullable(choices.milter())
                        .or(() -> Milter.installed(config))
                        .orElse(null),
                choices.replaceFilter());
    }

    /** Refuses a host on which Sluice would displace something. */
    void requireRoom(Config config) {
        for (Service service : inbound) {
            String other = replaceFilter ? "" : otherFilter(config, service);
            String proxy = config.value(service, "smtpd_proxy_filter");
            if (!other.isEmpty() || !proxy.isEmpty()) {
                throw new InvalidValue(("%s has another content filter, %s. %s if Sluice replaces it. To keep both,"
                                + " name with --service the smtpd that takes mail back from it, and free ports"
                                + " with --filter and --return.")
                        .formatted(
                                service.key(),
                                other.isEmpty() ? proxy : other,
                                other.isEmpty()
                                        ? "Remove its smtpd_proxy_filter setting"
                                        : "Run install with --replace-filter"));
            }
        }
        if (back.port() == backExpanded.port() || filter.equals(back) || filter.equals(backExpanded)) {
            throw new InvalidValue(
                    "the filter and the two return ports need a port each, not %s, %s and %s; see --expanded-port"
                            .formatted(filter, back, backExpanded));
        }
        requireFree(config, back, "--return");
        requireFree(config, backExpanded, "--expanded-port");
        if (filter.host().equals(back.host())) {
            requireFree(config, filter, "--filter");
        }
    }

    String contentFilter() {
        String host = filter.host();
        return "%s:inet:%s:%d"
                .formatted(
                        SluiceServices.TRANSPORT,
                        host.startsWith("[") ? "[ipv6:" + host.substring(1) : "[" + host + "]",
                        filter.port());
    }

    boolean filterHasAName() {
        return !filter.host().matches("[0-9.]+|\\[.*");
    }

    /** As {@code mynetworks} spells them. The return ports look up no client names, so a name would match nothing. */
    List<String> filterAddresses() {
        if (!filterHasAName()) {
            return List.of(filter.host());
        }
        try {
            return Stream.of(InetAddress.getAllByName(filter.host()))
                    .map(address -> address.getHostAddress().replaceFirst("%.*", ""))
                    .map(address -> address.contains(":") ? "[" + address + "]" : address)
                    .toList();
        } catch (UnknownHostException e) {
            throw new InvalidValue(
                    "the filter's host %s has no address; add it to DNS or /etc/hosts, or give --filter an address"
                            .formatted(filter.host()));
        }
    }

    /** The service's {@code content_filter}, or nothing if that is Sluice's. */
    static String otherFilter(Config config, Service service) {
        return installedFilter(config, service).isPresent() ? "" : config.value(service, "content_filter");
    }

    static boolean isLoopback(String host) {
        return host.matches("127\\.[0-9.]+|\\[[0:]+:1]|localhost");
    }

    static boolean isReturnPort(Service service) {
        return service.command().equals("smtpd")
                && List.of(SluiceServices.CLEANUP, SluiceServices.EXPANDED_CLEANUP)
                        .contains(service.options().getOrDefault("cleanup_service_name", ""));
    }

    private static void requireFree(Config config, HostPort address, String option) {
        for (Service service : config.services().values()) {
            if (service.listensOn(address.port()) && !isReturnPort(service)) {
                throw new InvalidValue("Postfix's service %s has port %d already; choose another with %s"
                        .formatted(service.key(), address.port(), option));
            }
        }
    }

    private static List<Service> inbound(Config config, @Nullable String name) {
        List<Service> named = config.services().values().stream()
                .filter(service -> name == null
                        ? service.listensOn(25)
                        : service.name().equals(name) && !service.type().equals("unix"))
                .flatMap(service -> behindPostscreen(config, service).stream())
                .filter(service -> service.command().equals("smtpd") && !isReturnPort(service))
                .toList();
        List<Service> filtered = config.running("smtpd")
                .filter(service -> service.options().containsKey("content_filter")
                        && installedFilter(config, service).isPresent())
                .toList();
        if (named.isEmpty() && (name != null || filtered.isEmpty())) {
            throw new InvalidValue("master.cf has no smtpd %s; give --service one of: %s"
                    .formatted(
                            name == null ? "for port 25" : "named " + name,
                            String.join(
                                    ", ",
                                    config.running("smtpd")
                                            .filter(service -> !isReturnPort(service))
                                            .map(Service::name)
                                            .toList())));
        }
        return Stream.concat(named.stream(), filtered.stream()).distinct().toList();
    }

    private static Optional<Service> behindPostscreen(Config config, Service service) {
        return service.command().equals("postscreen")
                ? config.service(config.value(service, "smtpd_service_name"), "pass")
                : Optional.of(service);
    }

    private static Optional<HostPort> installedFilter(Config config, Service service) {
        Matcher found = OUR_FILTER.matcher(config.value(service, "content_filter"));
        if (!found.matches()) {
            return Optional.empty();
        }
        String host = found.group(1);
        return Optional.of(HostPort.parse((host.contains(":") ? "[" + host + "]" : host) + ":" + found.group(2)));
    }

    private static Optional<HostPort> installedPort(Config config, String cleanup) {
        return config.running("smtpd")
                .filter(service -> cleanup.equals(service.options().get("cleanup_service_name")))
                .map(Service::name)
                .filter(name -> name.contains(":"))
                .map(HostPort::parse)
                .findFirst();
    }
}
