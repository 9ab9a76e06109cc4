package dev.sluice.domainspam.lists;

import dev.sluice.domainspam.rackspace.Document;
import dev.sluice.domainspam.rackspace.WordedRefusal;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.MatchesEveryone;
import dev.sluice.events.pattern.PatternLimitExceeded;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.kit.http.Refusal;
import dev.sluice.kit.policy.Draft;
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
    Draft draft(String typed, PatternLimits limits) {
        try {
            return Draft.plain(kind, (ip ? Dialect.RACKSPACE_IP : Dialect.RACKSPACE).parse(typed, limits));
        } catch (PatternLimitExceeded | MatchesEveryone alreadyClear) {
            throw alreadyClear;
        } catch (InvalidValue e) {
            throw new WordedRefusal(
                    "invalid %s address: %s".formatted(ip ? "ip" : "email", Typed.shortened(typed)), e.getMessage());
        }
    }

    Response reply(List<String> spellings, RoutingContext request) {
        Document document = ip ? new Ips(spellings) : new Senders(spellings);
        return document.reply(request, root, "urn:xml:" + root);
    }

    @RegisterForReflection
    static final class Senders extends Document {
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
    static final class Ips extends Document {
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
