package org.ballast.model.amount;

import java.math.BigDecimal;

/** The one place where power and money are rounded. Sums of power are taken in whole kW, so their order is free. */
public final class Amounts {
    /** The smallest power that counts, in MW (C4). */
    public static final double RESOLUTION = 0.001;

    /** Half the resolution: two rounded powers closer than this are the same. */
    public static final double TOLERANCE = RESOLUTION / 2;

    /** Below this, a double holds every thousandth. */
    private static final double WHOLE_IN_THOUSANDTHS = 1e12;

    private Amounts() {}

    /** Rounds MW or MWh to 0.001. Infinities and NaN pass through. */
    public static double power(double value) {
        return round(value, 1000);
    }

    /** Rounds towards zero to 0.001, for a volume that must stay within a limit. */
    public static double powerTowardZero(double value) {
        return Math.copySign(Math.floor(Math.abs(value) * 1000 + 1e-6), value) / 1000 + 0.0;
    }

    /** Rounds money or a price to 0.01. Infinities and NaN pass through. */
    public static double money(double value) {
        return round(value, 100);
    }

    /** Rounds a factor of the grid to a millionth. */
    public static double factor(double value) {
        return round(value, 1e6);
    }

    /** As much of a signed change as goes against a figure without reversing it. */
    public static double offset(double figure, double change) {
        return figure * change < 0 ? Math.copySign(Math.min(Math.abs(figure), Math.abs(change)), change) : 0;
    }

    public static long kilowatts(double megawatts) {
        return (long) scaled(megawatts, 1000);
    }

    public static double megawatts(long kilowatts) {
        return kilowatts / 1000.0;
    }

    /** A figure for a message: at most three decimals and no trailing zero. */
    public static String text(double value) {
        if (Math.abs(value) < WHOLE_IN_THOUSANDTHS) {
            long thousandths = kilowatts(value);
            var text = new StringBuilder(thousandths < 0 ? "-" : "").append(Math.abs(thousandths) / 1000);
            long rest = Math.abs(thousandths) % 1000;
            for (int place = 100; rest > 0; rest %= place, place /= 10) {
                text.append(place == 100 ? "." : "").append(rest / place);
            }
            return text.toString();
        }
        return Double.isFinite(power(value))
                ? BigDecimal.valueOf(power(value)).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    private static double round(double value, double scale) {
        return scaled(value, scale) / scale + 0.0;
    }

    /** Halves round away from zero, even where binary arithmetic left them a hair short. */
    private static double scaled(double value, double scale) {
        return Math.copySign(Math.floor(Math.abs(value) * scale + 0.5000001), value);
    }
}
