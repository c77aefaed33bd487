// ifj23: extensions=all
// A stack in a structure, used to match the brackets in each line of the input.
struct Stack {
    var items: [16 of String] = .init(repeating: "")
    var depth: Int = 0
}

// Says whether there was room.
func push(_ item: String, onto stack: inout Stack) -> Bool {
    if stack.depth == stack.items.count {
        return false
    }
    stack.items[stack.depth] = item
    stack.depth += 1
    return true
}

func pop(_ stack: inout Stack) -> String? {
    if stack.depth == 0 {
        return nil
    }
    stack.depth -= 1
    return stack.items[stack.depth]
}

func verdict(on text: String) -> String {
    var expected = Stack()
    for index in 0..<length(text) {
        let symbol = substring(of: text, startingAt: index, endingBefore: index + 1)!
        if symbol == "(" || symbol == "[" {
            if !push(symbol == "(" ? ")" : "]", onto: &expected) {
                return "nested too deeply"
            }
        } else if (symbol == ")" || symbol == "]") && pop(&expected) != symbol {
            return "stray \(symbol) at column \(index + 1)"
        }
    }
    if let missing = pop(&expected) {
        return "missing \(missing)"
    }
    return "balanced"
}

while let line = readString() {
    write("\(line): \(verdict(on: line))\n")
}
