package dev.sluice.events.effective;

import dev.sluice.events.InvalidValue;

final class Schema {
    private Schema() {}

    static void require(int found, int readable) {
        if (found != readable) {
            throw new InvalidValue(
                    "the record has schema version %d, and this Sluice reads %d".formatted(found, readable));
        }
    }
}
