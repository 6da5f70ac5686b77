package org.ballast.bsp.order;

import java.time.Duration;
import org.ballast.model.amount.Amounts;
import org.ballast.model.time.Durations;

/**
 * B14: why a rule bit. It is put into words only once equal reasons have been merged.
 *
 * @param words with a {@code #} in place of the figure, if there is one
 */
record Reason(String rule, String words, double figure) {
    Reason(String rule, String words) {
        this(rule, words, 0);
    }

    Reason(String rule, String words, Duration time) {
        this(rule, words, Durations.minutes(time));
    }

    String detail() {
        int place = words.indexOf('#');
        return place < 0 ? words : words.substring(0, place) + Amounts.text(figure) + words.substring(place + 1);
    }
}
