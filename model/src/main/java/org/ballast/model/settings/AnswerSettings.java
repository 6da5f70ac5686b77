package org.ballast.model.settings;

import java.time.Duration;
import org.ballast.model.answer.Answer;

/**
 * X3.
 *
 * @param within how long after its sending an activation must be answered
 * @param onSilence what no answer counts as
 */
public record AnswerSettings(Duration within, Answer.Status onSilence) {
    static final AnswerSettings DEFAULT = new AnswerSettings(Duration.ofMinutes(2), Answer.Status.ACCEPTED);

    static AnswerSettings read(SettingsReader in) {
        return new AnswerSettings(
                in.length("answers.within", DEFAULT.within), in.choice("answers.on_silence", DEFAULT.onSilence));
    }
}
