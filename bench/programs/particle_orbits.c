// Floating point: bodies under gravity with vectors passed by value, the Mandelbrot set, and a
// series in long double.
#include <math.h>
#include <stdio.h>

#define BODIES 40

typedef struct {
    double x, y, z;
} Vector;

static Vector position[BODIES], velocity[BODIES];

static Vector add(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static Vector scale(Vector a, double k) {
    return (Vector){a.x * k, a.y * k, a.z * k};
}

static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static void advance(double dt) {
    for (int i = 0; i < BODIES; i++) {
        for (int j = i + 1; j < BODIES; j++) {
            Vector apart = add(position[j], scale(position[i], -1));
            double squared = dot(apart, apart) + 0.1, pull = dt / (squared * sqrt(squared));
            velocity[i] = add(velocity[i], scale(apart, pull));
            velocity[j] = add(velocity[j], scale(apart, -pull));
        }
    }
    for (int i = 0; i < BODIES; i++)
        position[i] = add(position[i], scale(velocity[i], dt));
}

static int escape_time(double re, double im) {
    double x = 0, y = 0;
    int n = 0;
    while (n < 300 && x * x + y * y <= 4) {
        double next = x * x - y * y + re;
        y = 2 * x * y + im;
        x = next;
        n++;
    }
    return n;
}

int main(void) {
    for (int i = 0; i < BODIES; i++)
        position[i] = (Vector){i % 5, i % 7 * 0.7, i / 9.0};
    for (int step = 0; step < 25000; step++)
        advance(0.0001);
    long long iterations = 0;
    for (int row = 0; row < 600; row++)
        for (int column = 0; column < 600; column++)
            iterations += escape_time(column / 240.0 - 2, row / 240.0 - 1.25);
    long double series = 0;
    for (int k = 1; k <= 10000000; k++)
        series += 1.0L / ((long double)k * k);
    printf("%.6f %lld %.15Lf\n", dot(position[0], velocity[1]), iterations, series);
    return 0;
}
