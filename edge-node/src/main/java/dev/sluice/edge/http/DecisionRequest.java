package dev.sluice.edge.http;

import dev.sluice.edge.log.MessageLabels;
import dev.sluice.engine.Mail;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /v1/decisions}.
 *
 * @param message present for real mail, and absent for a trial
 */
record DecisionRequest(Mail mail, @Nullable MessageLabels message) {}
