package dev.sluice.store.api;

import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.access.Grant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings documents that this service holds for a place and for the scopes above it. */
public record Layers(Grant grant, Place place, List<SettingsBlock> blocks) {
    public Scope scope() {
        return place.scope();
    }

    public <B extends SettingsBlock> Optional<B> own(Class<B> type) {
        return at(scope(), type);
    }

    public <B extends SettingsBlock> Optional<B> at(Scope scope, Class<B> type) {
        return blocks.stream()
                .filter(block -> type.isInstance(block) && block.scope().equals(scope))
                .map(type::cast)
                .findFirst();
    }

    /** That of the narrowest scope that has one. */
    public <B extends SettingsBlock> Optional<B> nearest(Class<B> type) {
        return place.chain().stream().flatMap(scope -> at(scope, type).stream()).findFirst();
    }

    Layers replacing(@Nullable SettingsBlock before, @Nullable SettingsBlock after) {
        return new Layers(
                grant,
                place,
                Stream.concat(blocks.stream().filter(block -> !block.equals(before)), Stream.ofNullable(after))
                        .toList());
    }
}
