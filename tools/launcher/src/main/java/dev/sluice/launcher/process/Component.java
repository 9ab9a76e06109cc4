package dev.sluice.launcher.process;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Sluice's own programs: the services and the edge node. */
public enum Component {
    TOLERANCE("tolerance-service"),
    DOMAIN_SPAM("domain-spam-service"),
    SPAMASSASSIN("spamassassin-service"),
    PROJECTION("projection-service"),
    TRACE("trace-service"),
    EDGE("edge-node");

    private final String module;

    Component(String module) {
        this.module = module;
    }

    /** The services: every component but the edge node. */
    public static List<Component> services() {
        return Arrays.stream(values()).filter(component -> component != EDGE).toList();
    }

    /** The services that hold policy and publish it through an outbox: all but the message log's. */
    public static List<Component> publishers() {
        return services().stream().filter(service -> service != TRACE).toList();
    }

    public String module() {
        return module;
    }

    /** The name of a service's database. */
    public String database() {
        return "sluice_" + name().toLowerCase(Locale.ROOT);
    }

    /** The variable that tells other services where this one is. */
    public String urlVariable() {
        return "SLUICE_" + name() + "_URL";
    }
}
