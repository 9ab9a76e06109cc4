package dev.sluice.system.benchmark.data;

import dev.sluice.engine.list.Match;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;

/** A list entry, with a sender and a client that it matches. */
public record Entry(Kind kind, Pattern pattern, String sender, String client) {
    EntryRecord at(Scope scope) {
        return new EntryRecord(1, Source.DOMAIN_SPAM, scope, kind, pattern, pattern.canonical(), null, false);
    }

    /** The rules' order within one scope, as a number for the peers: the lowest wins. */
    int rank() {
        Match match = Match.of(at(Scope.PROVIDER));
        return (match.shape().ordinal() * 400 + 399 - match.detail()) * 2 + (kind == Kind.BLOCK ? 0 : 1);
    }
}
