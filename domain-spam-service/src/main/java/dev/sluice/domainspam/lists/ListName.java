package dev.sluice.domainspam.lists;

import dev.sluice.domainspam.rackspace.RackspaceDocument;
import dev.sluice.domainspam.rackspace.RackspaceRefusal;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.MatchesEveryone;
import dev.sluice.events.pattern.PatternLimitExceeded;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.policy.EntryDraft;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import java.util.List;

/** Rackspace's lists, under each of their names. */
public enum ListName implements Named {
    BLACKLIST("blacklist", Kind.BLOCK, false),
    BLOCKLIST("blocklist", Kind.BLOCK, false),
    SAFELIST("safelist", Kind.ALLOW, false),
    IP_BLACKLIST("ipBlacklist", Kind.BLOCK, true),
    IP_BLOCKLIST("ipBlocklist", Kind.BLOCK, true),
    IP_SAFELIST("ipSafelist", Kind.ALLOW, true);

    final Kind kind;
    final boolean ip;
    private final String root;

    ListName(String root, Kind kind, boolean ip) {
        this.root = root;
        this.kind = kind;
        this.ip = ip;
    }

    public static ListName parse(String segment) {
        return Typed.find(values(), segment).orElseThrow(() -> Refusal.notFound("There is no such list."));
    }

    @Override
    public String spelling() {
        return root;
    }

    /** A sender list takes an IP too, which then shows on the IP list of the same kind. */
    EntryDraft draft(String typed, PatternLimits limits) {
        try {
            return EntryDraft.plain(kind, (ip ? Dialect.RACKSPACE_IP : Dialect.RACKSPACE).parse(typed, limits));
        } catch (PatternLimitExceeded | MatchesEveryone alreadyClear) {
            throw alreadyClear;
        } catch (InvalidValue e) {
            throw new RackspaceRefusal(
                    "invalid %s address: %s".formatted(ip ? "ip" : "email", Typed.shortened(typed)), e.getMessage());
        }
    }

    Response reply(List<String> spellings, RoutingContext request) {
        RackspaceDocument document = ip ? new Ips(spellings) : new Senders(spellings);
        return document.reply(request, root, "urn:xml:" + root);
    }

    @RegisterForReflection
    static final class Senders extends RackspaceDocument {
        @XmlElementWrapper
        @XmlElement(name = "address")
        public final List<String> addresses;

        Senders(List<String> addresses) {
            this.addresses = addresses;
        }

        /** For JAXB. */
        Senders() {
            this(List.of());
        }
    }

    @RegisterForReflection
    static final class Ips extends RackspaceDocument {
        @XmlElementWrapper
        @XmlElement(name = "ip")
        public final List<String> addresses;

        Ips(List<String> addresses) {
            this.addresses = addresses;
        }

        /** For JAXB. */
        Ips() {
            this(List.of());
        }
    }
}
