package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Merge;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.Typed;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.kit.messages.TimeRange;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A change to try, and the mail to try it on. Values are read as people type them. */
@RegisterForReflection
public record PreviewRequest(
        @Schema(description = "Where the change is made. The key's own if left out.", examples = "domain:example.com")
        @Nullable
        String scope,

        @Schema(description = TimeRange.SINCE, examples = "2026-12-01") @Nullable
        String since,

        @Schema(description = TimeRange.UNTIL) @Nullable String until,

        @Schema(description = "Entries to add, or to give another expiry or enforcement") @Nullable
        List<Entry> add,

        @Schema(description = "Entries to remove first, by kind and pattern") @Nullable
        List<Entry> remove,

        @Nullable NewTolerance tolerance,

        @Schema(description = "The same in points, in place of tolerance") @Nullable
        NewThresholds thresholds,

        @Schema(
                enumeration = {"on", "off", "exclusive"},
                description = "For a domain or a mailbox")
        @Nullable
        String filterLevel,

        @Schema(
                enumeration = {"toFolder", "delete", "labelSubject", "toAddress"},
                description = "For a domain or a standard mailbox")
        @Nullable
        String spamHandling,

        @Schema(description = "A mailbox's SpamAssassin preference: points, or default", examples = "7.5") @Nullable
        String requiredHits,

        @Nullable NewDiscardRules discard,
        @Nullable NewQuarantineRules quarantine,

        @Schema(description = "What the scope is to drop and inherit again: tolerance, settings, discard or quarantine")
        @Nullable
        List<String> inherit) {
    /** Both thresholds, in points. One that is null or left out means never. */
    @RegisterForReflection
    @Schema(name = "PreviewThresholds")
    public record NewThresholds(
            @Schema(nullable = true) @Nullable BigDecimal possibleFrom,
            @Schema(nullable = true) @Nullable BigDecimal spamAbove,
            @Nullable TagLocation location) {
        Tolerance over(Tolerance inForce) {
            return Tolerance.ofPoints(
                    possibleFrom, spamAbove, requireNonNullElse(location, inForce.location()), inForce.text());
        }
    }

    /** They replace the scope's own. */
    @RegisterForReflection
    @Schema(name = "PreviewDiscardRules")
    public record NewDiscardRules(
            @Schema(examples = "15") @Nullable BigDecimal fromScore,
            @Nullable Boolean blocked) {}

    /** They replace the scope's own. */
    @RegisterForReflection
    @Schema(name = "PreviewQuarantineRules")
    public record NewQuarantineRules(
            @Nullable Boolean spam, @Nullable Boolean possibleSpam) {}

    /** An entry, as Sluice's own list API has it. */
    @RegisterForReflection
    @Schema(
            name = "PreviewEntry",
            requiredProperties = {"kind", "pattern"})
    public record Entry(
            @Schema(enumeration = {"allow", "block"}) @Nullable
            String kind,

            @Schema(examples = "@shop.example") @Nullable String pattern,

            @Schema(description = "A day, which means its start in UTC, or a time") @Nullable
            String expiresAt,

            @Nullable Boolean enforced,

            @Schema(description = "Left out, an existing entry stays as it is") @Nullable
            Boolean verified,

            @Schema(
                    enumeration = {"tolerance", "domain-spam", "spamassassin", "default"},
                    description = "The API that keeps it, if not domain-spam")
            @Nullable
            String source) {
        /** {@code verifiedNow} has the keys of the entries that are verified, and will not be removed first. */
        EntryRecord at(Scope scope, PatternLimits limits, Set<String> verifiedNow) {
            if (kind == null || pattern == null) {
                throw new InvalidValue("kind and pattern are required");
            }
            Spelled spelled = Dialect.SLUICE.parse(pattern, limits);
            Kind parsed = Typed.choice("kind", Kind.values(), kind);
            Source keeper = source == null ? Source.DOMAIN_SPAM : Typed.choice("source", Source.values(), source);
            String key = Keys.entry(keeper, scope, parsed, spelled.pattern());
            return Merge.entry(
                    keeper,
                    new ListEntry(
                            0,
                            scope,
                            parsed,
                            spelled.pattern(),
                            spelled.spelling(),
                            null,
                            expiresAt == null || expiresAt.isBlank() ? null : TimeRange.time("expiresAt", expiresAt, 0),
                            Boolean.TRUE.equals(enforced),
                            requireNonNullElse(verified, verifiedNow.contains(key))));
        }
    }

    /** What is left out stays as it is in force at the scope. */
    @RegisterForReflection
    @Schema(name = "PreviewTolerance")
    public record NewTolerance(
            @Schema(examples = "150") @Nullable Integer min,
            @Schema(examples = "250") @Nullable Integer max,

            @Schema(enumeration = {"subject", "header"}) @Nullable
            String location,

            @Nullable String text) {
        Tolerance over(Tolerance inForce, int longestText) {
            Score least = min == null ? inForce.min() : Score.parse("tolerance.min", min.toString());
            Score most = max == null ? inForce.max() : Score.parse("tolerance.max", max.toString());
            return new Tolerance(
                    least,
                    // A min of 1000 says that all mail is clean, whatever the max.
                    least.value() == Score.MOST ? least : most,
                    location == null
                            ? inForce.location()
                            : Typed.choice("tolerance.location", TagLocation.values(), location),
                    text == null ? inForce.text() : Typed.line("tolerance.text", text, longestText));
        }
    }

    boolean namesAChange() {
        return Stream.of(
                        add,
                        remove,
                        tolerance,
                        thresholds,
                        filterLevel,
                        spamHandling,
                        requiredHits,
                        discard,
                        quarantine,
                        inherit)
                .anyMatch(Objects::nonNull);
    }
}
