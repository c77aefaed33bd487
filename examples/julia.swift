// Draws a Julia set in characters.
let shades = " .:-=+*#%@"

// How soon the point escapes, as an index into `shades`.
func shade(x re: Double, y im: Double) -> Int {
    var x = re
    var y = im
    for step in 0..<54 {
        if x * x + y * y > 4 {
            return step / 6
        }
        let nextX = x * x - y * y - 0.8
        y = 2 * x * y + 0.156
        x = nextX
    }
    return 9
}

for row in 0...20 {
    var line = ""
    for column in 0...70 {
        let index = shade(x: Int2Double(column - 35) / 22, y: Int2Double(row - 10) / 11)
        line = line + substring(of: shades, startingAt: index, endingBefore: index + 1)!
    }
    write("|", line, "|\n")
}
