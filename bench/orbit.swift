// Floating-point arithmetic: a planet around a sun, with Newton's square root.
func squareRoot(of value: Double) -> Double {
    var guess = (value + 1.0) * 0.5
    var round = 0
    while round < 4 {
        guess = (guess + value / guess) * 0.5
        round = round + 1
    }
    return guess
}

let input = readInt()
let steps = input ?? 0
let tick = 0.001
var x = 1.0
var y = 0.0
var speedX = 0.0
var speedY = 1.1
var step = 0
while step < steps {
    let square = x * x + y * y
    let distance = squareRoot(of: square)
    let pull = tick / (square * distance)
    speedX = speedX - x * pull
    speedY = speedY - y * pull
    x = x + speedX * tick
    y = y + speedY * tick
    step = step + 1
}
let reach = (x * x + y * y) * 1000000.0
let rounded = Double2Int(reach)
write(rounded, "\n")
