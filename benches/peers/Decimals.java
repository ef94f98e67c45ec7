import java.math.BigDecimal;
import java.math.RoundingMode;

/** The decimal kernels. Prints one's checksum, then the nanoseconds a step with and without the goal. */
public class Decimals {
    static final BigDecimal INIT = new BigDecimal("1000.00");
    static final BigDecimal RATE = new BigDecimal("1.0425");
    static final BigDecimal DECAY = new BigDecimal("0.9875");
    static final BigDecimal CENT = new BigDecimal("0.01");
    static final BigDecimal HUNDRED = new BigDecimal("100");
    static final BigDecimal MODULUS = new BigDecimal("100000.00");

    static BigDecimal interest(long steps) {
        BigDecimal s = INIT;
        for (long i = steps; i > 0; i--) {
            BigDecimal cents = s.multiply(RATE).add(BigDecimal.valueOf(i).multiply(CENT)).multiply(HUNDRED);
            s = cents.setScale(0, RoundingMode.HALF_UP).multiply(CENT);
            // remainder() is many times slower than this, which gives the same for positive operands.
            s = s.subtract(s.divide(MODULUS, 0, RoundingMode.FLOOR).multiply(MODULUS));
        }
        return s;
    }

    static BigDecimal places(long steps) {
        BigDecimal s = INIT;
        for (long i = steps; i > 0; i--) {
            s = s.multiply(DECAY).add(BigDecimal.valueOf(i).multiply(CENT)).setScale(2, RoundingMode.HALF_UP);
        }
        return s;
    }

    static BigDecimal withoutGoal(long steps) {
        BigDecimal s = INIT;
        for (long i = steps; i > 0; i--) {}
        return s;
    }

    public static void main(String[] arguments) {
        long steps = Long.parseLong(arguments[0]);
        BigDecimal checksum = null;
        long with = Long.MAX_VALUE, without = Long.MAX_VALUE;
        // Enough rounds for the compiler to finish; the best one counts.
        for (int round = 0; round < 200; round++) {
            long start = System.nanoTime();
            checksum = arguments[1].equals("places") ? places(steps) : interest(steps);
            long middle = System.nanoTime();
            withoutGoal(steps);
            with = Math.min(with, middle - start);
            without = Math.min(without, System.nanoTime() - middle);
        }
        System.out.println("0d" + checksum + " " + (double) with / steps + " " + (double) without / steps);
    }
}
