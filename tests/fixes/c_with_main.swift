#include <stdio.h>
#define LIMIT 20

double half(double x) { return x / 2; }

int fact(int n) {
    if (n <= 1)
        return 1;
    else
        return n * fact(n - 1);
}

void show(int n, char *name) {
    printf("%s = %d\n", name, n);
}

int main(void) {
    int sum = 0, k;
    double area = 2.5;
    scanf("%d", &k);
    for (int i = 0; i < LIMIT; i++) {
        if (i % 2 == 0) continue;
        sum += i;
    }
    for (int i = 10; i > 0; i--) sum -= 1;
    area *= 3;
    while (k) {
        k--;
    }
    do {
        k++;
    } while (k < 3);
    switch (k) {
        case 1:
            puts("one");
            break;
        case 2:
        case 3:
            puts("few");
            break;
        default:
            puts("many");
    }
    int m = sum > 5 ? sum : -sum;
    show(fact(5) + m, "fact");
    printf("%g\n", half(area));
    return 0;
}
