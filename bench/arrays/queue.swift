// ifj23: extensions=all
// A ring buffer in a structure, behind small functions: the Josephus problem.
struct Queue {
    var slots: [1000 of Int] = .init(repeating: 0)
    var head = 0
    var size = 0
}

func push(_ queue: inout Queue, _ value: Int) {
    queue.slots[(queue.head + queue.size) % 1000] = value
    queue.size += 1
}

func pop(_ queue: inout Queue) -> Int {
    let value = queue.slots[queue.head]
    queue.head = (queue.head + 1) % 1000
    queue.size -= 1
    return value
}

func survivor(_ circle: inout Queue, skipping skipped: Int) -> Int {
    for person in 1...900 { push(&circle, person) }
    while circle.size > 1 {
        for _ in 0..<skipped {
            let person = pop(&circle)
            push(&circle, person)
        }
        pop(&circle)
    }
    return pop(&circle)
}

var circle = Queue()
var total = 0
for round in 0..<(readInt() ?? 0) { total += survivor(&circle, skipping: 1 + round % 5) }
write(total, "\n")
