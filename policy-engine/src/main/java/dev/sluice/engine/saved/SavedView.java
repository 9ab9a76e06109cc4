package dev.sluice.engine.saved;

import dev.sluice.events.effective.EffectiveRecord;
import java.util.List;
import java.util.stream.Stream;

/** A view at one moment. Its entries can be read once. */
public record SavedView(List<EffectiveRecord> directory, Stream<SavedEntry> entries) {}
