import math

def is_prime(n: int) -> bool:
    """Whether n is prime."""
    if n < 2:
        return False
    for d in range(2, n):
        if n % d == 0:
            return False
    return True

def greet(name):
    print("Hello, " + name)

def sign(x):
    if x > 0:
        return 1
    elif x < 0:
        return -1
    else:
        return 0

n = int(input("How many? "))
count = 0
for i in range(1, n + 1):
    if is_prime(i) and not i == 2:
        count += 1
        print(i, end=" ")
    else:
        pass
print()
print(f"{count} primes up to {n}")
greet("Eva")
a, b = 0, 1
while a < 50:
    a, b = b, a + b
for k in range(10, 0, -2):
    print(k ** 2, sign(k))
word = 'hello'
for ch in word:
    print(ch)
if len(word) > 3 or n == 0:
    print("long: " + str(len(word)))
