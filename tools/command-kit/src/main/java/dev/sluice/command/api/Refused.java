package dev.sluice.command.api;

import dev.sluice.command.terminal.CommandFailure;

/** The API did not carry a request out. */
public final class Refused extends CommandFailure {
    private final transient Answer answer;

    Refused(Answer answer) {
        super(answer.reason());
        this.answer = answer;
    }

    public Answer answer() {
        return answer;
    }
}
