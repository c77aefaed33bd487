// ifj23: extensions=all
// Matrix multiplication. The nth power of a graph's matrix counts the walks of n steps.
struct Matrix {
    var rows: [4 of [4 of Int]] = .init(repeating: .init(repeating: 0))
}

func multiply(_ a: Matrix, _ b: Matrix) -> Matrix {
    var product = Matrix()
    for i in 0..<4 {
        for j in 0..<4 {
            for k in 0..<4 {
                product.rows[i][j] += a.rows[i][k] * b.rows[k][j]
            }
        }
    }
    return product
}

func power(_ base: Matrix, _ exponent: Int) -> Matrix {
    if exponent == 1 {
        return base
    }
    let half = power(base, exponent >> 1)
    let square = multiply(half, half)
    return exponent & 1 == 0 ? square : multiply(square, base)
}

let graph = Matrix(rows: [[0, 1, 1, 0], [1, 0, 1, 1], [1, 1, 0, 0], [0, 1, 0, 0]])
write("walks of 11 steps:\n")
for row in power(graph, 11).rows {
    for walks in row {
        write("\t", walks)
    }
    write("\n")
}
