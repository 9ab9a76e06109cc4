package dev.sluice.spamassassin.torne;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.kit.request.UrlEncoded;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import java.util.Arrays;
import java.util.List;

/** One call's parameters, wherever in the request they were. */
public record TorneCall(Fields parameters) {
    /** They are held while the key is checked, and a body of tiny ones takes many times its size. */
    private static final int MOST_PARAMETERS = 1000;

    private static final int SEGMENTS_BEFORE_PAIRS = 3;

    /** {@code fields} are those of the query and the body. */
    public static TorneCall of(RoutingContext request, Fields fields) {
        Fields inPath = pairs(request.request().path());
        if (!inPath.with(Requests.query(request)).all("password").isEmpty()) {
            throw new InvalidValue(
                    "A password must not be in the URL, where logs keep it. Send it in the body of a POST.");
        }
        Fields parameters = fields.with(inPath);
        if (parameters.size() > MOST_PARAMETERS) {
            throw new InvalidValue("The limit is %d parameters in one call.".formatted(MOST_PARAMETERS));
        }
        return new TorneCall(parameters);
    }

    /** Whether this key may act on the mailbox that the parameter {@code name} gives. */
    public Uni<Grant> onMailbox(Access access, Role role, String name) {
        return access.check(
                () -> Permission.on(role, new ScopeName.OfMailbox(parameters.required(name, Address::parse))));
    }

    /** From the raw path, since a value may hold an escaped slash. */
    private static Fields pairs(String path) {
        List<String> segments = Arrays.stream(path.split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .skip(SEGMENTS_BEFORE_PAIRS)
                .map(UrlEncoded::segment)
                .toList();
        if (segments.size() % 2 != 0) {
            throw new InvalidValue("Parameters in the path come as /name/value, and the last one has no value.");
        }
        Fields fields = new Fields();
        for (int i = 0; i < segments.size(); i += 2) {
            fields.add(segments.get(i), segments.get(i + 1));
        }
        return fields;
    }
}
