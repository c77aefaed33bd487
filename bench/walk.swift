// Globals and branches that are hard to predict: a random walk on a grid.
let input = readInt()
let steps = input ?? 0
var seed = 2023
var x = 0
var y = 0
var farthest = 0
var step = 0
while step < steps {
    let mixed = seed * 48271 + 12345
    seed = mixed - mixed / 2147483647 * 2147483647
    let direction = seed / 536870912
    if direction < 2 {
        x = x + direction * 2 - 1
    } else {
        y = y + direction * 2 - 5
    }
    let distance = x * x + y * y
    if distance > farthest {
        farthest = distance
    } else {}
    step = step + 1
}
write(x, " ", y, " ", farthest, "\n")
