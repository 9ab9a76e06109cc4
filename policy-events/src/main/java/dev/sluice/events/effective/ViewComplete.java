package dev.sluice.events.effective;

/**
 * Says that the topic holds a whole view. Its tombstone says that the view is being rewritten, and a new generation
 * that it was: a reader keeps what it has, reads the topic anew, and switches once that is complete.
 */
public record ViewComplete(int schema, long generation) implements EffectiveRecord {
    public ViewComplete {
        Schema.require(schema, SCHEMA);
    }

    @Override
    public String key() {
        return Keys.VIEW_COMPLETE;
    }
}
