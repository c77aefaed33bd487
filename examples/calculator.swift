// Evaluates each line of its input, such as `2 * (3 + 4)`, by recursive descent.
var line = ""
var position = 0
var problem: String?

// The next character that is not a space, or "" at the end of the line.
func peek() -> String {
    while true {
        let next = substring(of: line, startingAt: position, endingBefore: position + 1) ?? ""
        if next != " " {
            return next
        }
        position = position + 1
    }
}

func accept(_ symbol: String) -> Bool {
    if peek() != symbol {
        return false
    }
    position = position + 1
    return true
}

func fail(_ reason: String) {
    problem = problem ?? "\(reason) at column \(position + 1)"
}

func isDigit(_ character: String) -> Bool {
    return character >= "0" && character <= "9"
}

func factor() -> Int {
    if accept("-") {
        return 0 - factor()
    }
    if accept("(") {
        let value = sum()
        if !accept(")") {
            fail("expected )")
        }
        return value
    }
    if !isDigit(peek()) {
        fail("expected a number")
    }
    var value = 0
    while isDigit(peek()) {
        value = 10 * value + ord(peek()) - ord("0")
        position = position + 1
    }
    return value
}

func product() -> Int {
    var value = factor()
    while true {
        if accept("*") {
            value = value * factor()
        } else if accept("/") {
            let divisor = factor()
            if divisor == 0 {
                fail("division by zero")
            } else {
                value = value / divisor
            }
        } else {
            return value
        }
    }
}

func sum() -> Int {
    var value = product()
    while true {
        if accept("+") {
            value = value + product()
        } else if accept("-") {
            value = value - product()
        } else {
            return value
        }
    }
}

var input = readString()
while input != nil {
    line = input!
    position = 0
    problem = nil
    let value = sum()
    if peek() != "" {
        fail("expected an operator")
    }
    write(line, " -> ", problem ?? "\(value)", "\n")
    input = readString()
}
