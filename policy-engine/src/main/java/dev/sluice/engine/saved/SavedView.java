package dev.sluice.engine.saved;

import dev.sluice.events.effective.EffectiveRecord;
import java.util.stream.Stream;

/** A view at one moment. Each part can be read once. */
public record SavedView(Stream<EffectiveRecord> directory, Stream<SavedList> lists) {}
